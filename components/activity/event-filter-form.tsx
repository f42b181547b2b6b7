import Form from "next/form";
import type { EventFilter } from "@/lib/audit/search";
import { Button } from "../ui/button";
import { Field, optionsOf, Select } from "../ui/field";

interface EventFilterFormProps {
  readonly filter: EventFilter;
  readonly targets: readonly string[];
  readonly actions: readonly string[];
}

export function EventFilterForm({ filter, targets, actions }: EventFilterFormProps) {
  const options = (names: readonly string[]) => [["", "Any"] as const, ...optionsOf(names)];
  return (
    <Form action="/activity" className="panel flex flex-wrap items-end gap-3 bg-subtle p-4">
      <Field label="Person or words" name="text" type="search" defaultValue={filter.text} />
      <Select label="Target" name="target" defaultValue={filter.target} options={options(targets)} />
      <Select label="Action" name="action" defaultValue={filter.action} options={options(actions)} />
      <Field label="From" name="since" type="date" defaultValue={filter.since} />
      <Field label="To" name="until" type="date" defaultValue={filter.until} />
      <Button type="submit" look="primary">
        Filter
      </Button>
    </Form>
  );
}
