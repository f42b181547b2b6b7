"use client";

import { useRouter } from "next/navigation";
import { useState } from "react";
import type { SchemaEntry } from "@/lib/compare/browse-schema";
import { toProblem } from "@/lib/core/errors";
import type { ReviewPlan } from "../plan/review-plan";
import { useSchema } from "../schema/use-schema";
import { ActionForm, type Filled } from "../ui/action-form";
import { optionsOf, Select } from "../ui/field";
import { Loading } from "../ui/loading";
import { ProblemBox } from "../ui/problem-box";

export function CopyForm({ targets, reviewPlan }: { targets: readonly string[]; reviewPlan: ReviewPlan }) {
  const router = useRouter();
  const [from = "", setFrom] = useState(targets[0]);
  const { data: schema, error } = useSchema(from);
  const plan = ({ text, all }: Filled) =>
    reviewPlan({
      target: text("to"),
      request: { origin: "copy", from, tables: all("table"), encrypt: all("encrypt").filter(Boolean) },
    });
  return (
    <ActionForm
      submitLabel="Make the plan"
      action={plan}
      onDone={(path) => router.push(path)}
      buttons={(submit) => <div>{submit}</div>}
    >
      <div className="grid max-w-2xl gap-3 sm:grid-cols-2">
        <Select
          label="From"
          options={optionsOf(targets)}
          value={from}
          onChange={(event) => setFrom(event.target.value)}
        />
        <Select label="To" name="to" options={optionsOf(targets.filter((name) => name !== from))} />
      </div>
      {error && <ProblemBox problem={toProblem(error)} />}
      {!schema && !error && <Loading>Reading its tables</Loading>}
      {schema && (
        <ul
          key={from}
          aria-label="Tables"
          className="panel max-h-[60vh] divide-y divide-line overflow-y-auto"
        >
          {schema.entries
            .filter(({ kind }) => kind === "table")
            .map((entry) => (
              <TableChoice key={entry.id} entry={entry} />
            ))}
          <li className="hidden px-4 py-2 text-muted only:block">It has no tables.</li>
        </ul>
      )}
    </ActionForm>
  );
}

function TableChoice({ entry: { name, table } }: { entry: SchemaEntry }) {
  const [isChosen, setChosen] = useState(false);
  const columns = isChosen ? (table?.columns ?? []).filter(({ primaryKey }) => !primaryKey) : [];
  return (
    <li className="px-4 py-2">
      <label className="wrap-anywhere flex min-h-6 cursor-pointer items-center gap-2 font-medium">
        <input
          type="checkbox"
          name="table"
          value={name}
          className="size-4"
          onChange={(event) => setChosen(event.target.checked)}
        />
        {name}
      </label>
      <div className="grid gap-2 pl-6 not-empty:py-2 sm:grid-cols-2 lg:grid-cols-4">
        {columns.map((column) => (
          <Select
            key={column.name}
            label={column.name}
            name="encrypt"
            options={[
              ["", "As it is"],
              [`${name}.${column.name}`, "Encrypted"],
              [`${name}.${column.name}:deterministic`, "Encrypted, deterministic"],
            ]}
          />
        ))}
      </div>
    </li>
  );
}
