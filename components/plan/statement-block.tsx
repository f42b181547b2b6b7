import type { Spot } from "@/lib/approvals/discussion";
import { describeObserved } from "@/lib/hazards/describe-observed";
import type { Hazard } from "@/lib/hazards/hazard";
import type { Statement } from "@/lib/sources/step";
import { Code } from "../code/code";
import { CommentButton } from "./comment-button";
import { CopiedRows } from "./copied-rows";
import type { Discussion } from "./discussion";
import { HazardNotice } from "./hazard-notice";
import { Remarks } from "./remarks";

interface StatementBlockProps {
  readonly statement: Statement;
  readonly hazards: readonly Hazard[];
  readonly spot: Spot;
  readonly discussion: Discussion;
  /** In characters. */
  readonly longest: number;
}

export function StatementBlock({
  statement: { sql, input, role, observed, copy },
  hazards,
  spot,
  discussion,
  longest,
}: StatementBlockProps) {
  if (role === "history") {
    return (
      <details className="text-muted text-xs/5">
        <summary className="cursor-pointer truncate px-3 py-0.5">History: {sql.split(/[(\n]/)[0]}</summary>
        <Code text={`${sql};`} />
      </details>
    );
  }
  const { remarks, comment } = discussion;
  const own = remarks.filter((remark) => isSameSpot(spot, remark.spot));
  const seen = observed && describeObserved(observed);
  return (
    <div>
      <div className="grid grid-cols-[minmax(0,1fr)_auto] items-start pr-2">
        <Code text={copy ? sql : `${sql};`} longest={longest} />
        {comment && <CommentButton comment={comment} spot={spot} />}
      </div>
      {input !== undefined && <CopiedRows input={input} />}
      <div className="mx-3 flex flex-col gap-1 not-empty:mt-1">
        {seen && <p className="wrap-anywhere text-muted text-xs">In rehearsal: {seen}.</p>}
        {hazards.map((hazard) => (
          <HazardNotice key={hazard.rule + hazard.consequence} hazard={hazard} />
        ))}
        <Remarks remarks={own} />
      </div>
    </div>
  );
}

function isSameSpot({ script, version, statement }: Spot, other: Spot | undefined): boolean {
  return script === other?.script && version === other.version && statement === other.statement;
}
