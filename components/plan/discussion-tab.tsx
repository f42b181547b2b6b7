import Link from "next/link";
import type { Remark } from "@/lib/approvals/discussion";
import { openingOf } from "@/lib/core/excerpt";
import type { Plan } from "@/lib/plans/plan";
import { Empty } from "../ui/empty";
import { CommentButton } from "./comment-button";
import type { Discussion } from "./discussion";
import { hrefOfStep } from "./plan-view";
import { Remarks } from "./remarks";

export function DiscussionTab({
  plan,
  discussion: { remarks, comment },
}: {
  plan: Plan;
  discussion: Discussion;
}) {
  const statementOf = ({ spot }: Remark) => {
    if (!spot) return null;
    const { steps } = plan[spot.script];
    const sql = steps.find(({ version }) => version === spot.version)?.statements[spot.statement]?.sql ?? "";
    const href = hrefOfStep(
      { tab: spot.script === "forward" ? "sql" : "way-back", q: "" },
      steps,
      spot.version,
    );
    return (
      <Link
        href={href}
        prefetch={false}
        className="whitespace-pre-wrap rounded-md bg-subtle p-2 font-mono text-xs hover:underline"
      >
        {openingOf(sql)}
      </Link>
    );
  };
  return (
    <>
      {remarks.length === 0 && (
        <Empty title="Nothing has been said">Comment here, or beside a statement.</Empty>
      )}
      <Remarks remarks={remarks} subjectOf={statementOf} />
      {comment && <CommentButton comment={comment} />}
    </>
  );
}
