"use client";

import { ArrowLeftRight } from "lucide-react";
import Form from "next/form";
import { useState } from "react";
import { Button } from "../ui/button";
import type { CompareView } from "./compare-view";

interface CompareFormProps {
  /** Targets and schema files. */
  readonly names: readonly string[];
  readonly chosen: CompareView;
}

export function CompareForm({ names, chosen }: CompareFormProps) {
  const [sides, setSides] = useState({ from: chosen.from, to: chosen.to });
  const choice = (side: keyof typeof sides, label: string) => (
    <label className="flex min-w-0 flex-col gap-1 font-medium max-sm:w-full">
      {label}
      <select
        required
        name={side}
        value={sides[side]}
        onChange={(event) => setSides({ ...sides, [side]: event.target.value })}
        className="field font-normal sm:w-56"
      >
        <option value="">Choose a target</option>
        {names.map((name) => (
          <option key={name}>{name}</option>
        ))}
      </select>
    </label>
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
        <label className="flex items-center gap-1.5">
          <input
            type="checkbox"
            name="ignoreOwners"
            defaultChecked={chosen.ignoreOwners}
            className="size-4"
          />
          Owners
        </label>
        <label className="flex items-center gap-1.5">
          <input
            type="checkbox"
            name="ignoreGrants"
            defaultChecked={chosen.ignoreGrants}
            className="size-4"
          />
          Grants
        </label>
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
