// biome-ignore-all lint/suspicious/noArrayIndexKey: the pieces of a text have no identity but their place.

import { diffWordsWithSpace } from "diff";
import { type ReactNode, useMemo } from "react";
import type { ChangeSummary } from "@/lib/compare/change-summary";
import { withMarksShown } from "@/lib/core/words";
import { Badge } from "../ui/tone";

export type SideNames = readonly [before: string, after: string];

export const ACTIONS = {
  add: { sign: "+", word: "added", tone: "good", colour: "text-good" },
  drop: { sign: "−", word: "dropped", tone: "danger", colour: "text-danger" },
  alter: { sign: "~", word: "changed", tone: "warning", colour: "text-warning" },
} as const;

/** Beyond this, marking single words costs more time than it saves. */
const MOST_EDITS = 500;

const TEXT = "wrap-anywhere whitespace-pre-wrap px-3 pb-2 font-mono text-xs/5";

interface ChangeCardProps {
  readonly change: ChangeSummary;
  readonly sides: SideNames;
  readonly control?: ReactNode;
}

export function ChangeCard({ change, sides, control }: ChangeCardProps) {
  const { id, action, kind, name } = change;
  const [before, after] = [change.before, change.after].map((text) => text && withMarksShown(text));
  const pieces = useMemo(
    () => (before && after ? diffWordsWithSpace(before, after, { maxEditLength: MOST_EDITS }) : undefined),
    [before, after],
  );
  const left = pieces
    ?.filter(({ added }) => !added)
    .map(({ removed, value }, at) =>
      removed ? (
        <del key={at} className="bg-danger/20 no-underline">
          {value}
        </del>
      ) : (
        value
      ),
    );
  const right = pieces
    ?.filter(({ removed }) => !removed)
    .map(({ added, value }, at) =>
      added ? (
        <ins key={at} className="bg-good/20 no-underline">
          {value}
        </ins>
      ) : (
        value
      ),
    );

  return (
    <article
      id={encodeURIComponent(id)}
      aria-label={`${kind} ${name}`}
      className="panel scroll-mt-4 overflow-hidden target:border-accent"
    >
      <header className="flex flex-wrap items-center gap-2 border-line border-b bg-subtle px-3 py-2">
        <Badge tone={ACTIONS[action].tone}>{ACTIONS[action].word}</Badge>
        <span className="text-muted">{kind}</span>
        <span className="wrap-anywhere font-medium">{name}</span>
        <span className="ml-auto">{control}</span>
      </header>
      <div className="grid divide-line max-md:divide-y md:grid-cols-2 md:divide-x">
        <div className={`min-w-0 ${action === "drop" ? "bg-danger-soft" : ""}`}>
          <p className="px-3 py-1.5 text-muted text-xs">
            {sides[0]}
            {before === undefined && ": not there"}
          </p>
          {before !== undefined && <pre className={TEXT}>{left ?? before}</pre>}
        </div>
        <div className={`min-w-0 ${action === "add" ? "bg-good-soft" : ""}`}>
          <p className="px-3 py-1.5 text-muted text-xs">
            {sides[1]}
            {after === undefined && ": not there"}
          </p>
          {after !== undefined && <pre className={TEXT}>{right ?? after}</pre>}
        </div>
      </div>
    </article>
  );
}
