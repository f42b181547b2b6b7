// biome-ignore-all lint/suspicious/noArrayIndexKey: the pieces of a text have no identity but their place.

import { type Change, diffWordsWithSpace } from "diff";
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
        <Side name={sides[0]} tint={action === "drop" ? "bg-danger-soft" : ""}>
          {pieces ? <MarkedWords pieces={pieces.filter(({ added }) => !added)} /> : before}
        </Side>
        <Side name={sides[1]} tint={action === "add" ? "bg-good-soft" : ""}>
          {pieces ? <MarkedWords pieces={pieces.filter(({ removed }) => !removed)} /> : after}
        </Side>
      </div>
    </article>
  );
}

function Side({ name, tint, children }: { name: string; tint: string; children: ReactNode }) {
  const isThere = children !== undefined;
  return (
    <div className={`min-w-0 ${tint}`}>
      <p className="wrap-anywhere px-3 py-1.5 text-muted text-xs">{isThere ? name : `${name}: not there`}</p>
      {isThere && (
        <pre className="wrap-anywhere whitespace-pre-wrap px-3 pb-2 font-mono text-xs/5">{children}</pre>
      )}
    </div>
  );
}

function MarkedWords({ pieces }: { pieces: readonly Change[] }) {
  return pieces.map(({ added, removed, value }, at) => {
    if (!added && !removed) return value;
    const Mark = added ? "ins" : "del";
    return (
      <Mark key={at} className={`no-underline ${added ? "bg-good/20" : "bg-danger/20"}`}>
        {value}
      </Mark>
    );
  });
}
