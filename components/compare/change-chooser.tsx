"use client";

import { useRouter } from "next/navigation";
import { useOptimistic, useTransition } from "react";
import type { ChangeSummary } from "@/lib/compare/change-summary";
import { queryOf } from "@/lib/core/links";
import { countOf } from "@/lib/core/words";
import type { Rename } from "@/lib/schema/change";
import { Button } from "../ui/button";
import { Section } from "../ui/headings";
import { Spinner } from "../ui/loading";
import { type ChangeActionSet, ChangeActions } from "./change-actions";
import { ChangeBrowser } from "./change-browser";
import { type CompareView, inRanges, toRanges } from "./compare-view";
import { RenameOffers } from "./rename-offers";

export interface Choices {
  readonly view: CompareView;
  readonly changes: readonly ChangeSummary[];
  readonly renames: readonly Rename[];
  /** The ids of the chosen changes, and of those that they cannot do without. */
  readonly made: readonly string[];
}

/** The choices live in the link, so that they can be shared and the server writes their SQL. */
export function ChangeChooser({ choices, actions }: { choices: Choices; actions: ChangeActionSet }) {
  const { changes, renames } = choices;
  const router = useRouter();
  const [isLoading, load] = useTransition();
  const [view, showAtOnce] = useOptimistic(choices.view);
  const change = (part: Partial<CompareView>) =>
    load(() => {
      showAtOnce({ ...view, ...part });
      router.replace(`?${queryOf({ ...view, ...part })}`, { scroll: false });
    });

  const picked = new Set(view.pick ? inRanges(changes, view.pick) : changes);
  const taken = new Set(inRanges(renames, view.rename ?? ""));
  const renamed = new Set([...taken].flatMap(({ from, to }) => [from, to]));
  const made = new Set(choices.made);
  const control = (each: ChangeSummary) => (
    <Tick
      name={each.name}
      isPicked={picked.has(each)}
      isRenamed={each.action !== "alter" && renamed.has(each.name)}
      isNeeded={!isLoading && made.has(each.id)}
      onToggle={() => change({ pick: toggled(changes, picked, each) })}
    />
  );
  return (
    <>
      <RenameOffers
        renames={renames}
        taken={taken}
        onToggle={(rename) => change({ rename: toggled(renames, taken, rename) })}
      />
      <Section
        title={countOf(changes.length, "difference")}
        actions={<ChangeActions view={view} actions={actions} disabled={isLoading || made.size === 0} />}
      >
        <div className="flex flex-wrap items-center gap-x-1 text-muted">
          <span role="status" className="mr-2">
            {made.size.toLocaleString("en")} chosen
          </span>
          <Button look="quiet" onClick={() => change({ pick: undefined })}>
            Choose all
          </Button>
          <Button look="quiet" onClick={() => change({ pick: toRanges([]) })}>
            Choose none
          </Button>
          {isLoading && <Spinner />}
          <a href="#sql" className="link ml-auto py-1.5">
            Go to the SQL
          </a>
        </div>
        <ChangeBrowser changes={changes} sides={[view.from, view.to]} controlOf={control} />
      </Section>
    </>
  );
}

function toggled<Item>(all: readonly Item[], chosen: ReadonlySet<Item>, item: Item): string {
  return toRanges(all.flatMap((each, position) => (chosen.has(each) !== (each === item) ? [position] : [])));
}

interface TickProps {
  readonly name: string;
  readonly isPicked: boolean;
  readonly isRenamed: boolean;
  readonly isNeeded: boolean;
  onToggle(): void;
}

function Tick({ name, isPicked, isRenamed, isNeeded, onToggle }: TickProps) {
  if (isRenamed) return <span className="text-good">Renamed, with its data</span>;
  return (
    <label className="flex items-center gap-1.5 text-muted">
      {isNeeded && !isPicked && <span className="text-warning">Made anyway: a chosen change needs it</span>}
      <input
        type="checkbox"
        aria-label={`Choose ${name}`}
        checked={isPicked}
        onChange={onToggle}
        className="size-4"
      />
    </label>
  );
}
