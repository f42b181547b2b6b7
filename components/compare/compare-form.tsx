"use client";

import { ArrowLeftRight } from "lucide-react";
import Form from "next/form";
import { useState } from "react";
import { Button } from "../ui/button";
import { CheckBox, optionsOf, Select } from "../ui/field";
import type { CompareView } from "./compare-view";

interface CompareFormProps {
  /** Targets and schema files. */
  readonly names: readonly string[];
  readonly chosen: CompareView;
}

export function CompareForm({ names, chosen }: CompareFormProps) {
  const [sides, setSides] = useState({ from: chosen.from, to: chosen.to });
  const choice = (side: keyof typeof sides, label: string) => (
    <div className="w-full sm:w-56">
      <Select
        required
        label={label}
        name={side}
        value={sides[side]}
        options={[["", "Choose a target"], ...optionsOf(names)]}
        onChange={(event) => setSides({ ...sides, [side]: event.target.value })}
      />
    </div>
  );
  return (
    <Form action="/compare" className="panel flex flex-wrap items-end gap-3 bg-subtle p-4">
      {choice("from", "From")}
      <Button aria-label="Swap the two" onClick={() => setSides({ from: sides.to, to: sides.from })}>
        <ArrowLeftRight aria-hidden className="size-4" />
      </Button>
      {choice("to", "To")}
      <fieldset className="flex min-w-0 flex-wrap items-center gap-3 sm:ml-3">
        <legend className="mb-1 font-medium">Leave out</legend>
        <CheckBox label="Owners" name="ignoreOwners" defaultChecked={chosen.ignoreOwners} />
        <CheckBox label="Grants" name="ignoreGrants" defaultChecked={chosen.ignoreGrants} />
        <input
          name="ignore"
          aria-label="Names to leave out"
          placeholder="Names, such as *_old"
          defaultValue={chosen.ignore}
          className="field"
        />
      </fieldset>
      <Button type="submit" look="primary">
        Compare
      </Button>
    </Form>
  );
}
