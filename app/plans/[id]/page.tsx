import type { Metadata } from "next";
import { z } from "zod";
import { idIn, pageNumber, type SearchParams, type WithId } from "@/app/_server/input";
import { currentContext } from "@/app/_server/project";
import { screen } from "@/app/_server/respond";
import { apply } from "@/app/actions/apply";
import { approve } from "@/app/actions/approve";
import { download } from "@/app/actions/download";
import { reviewPlan } from "@/app/actions/review-plan";
import { Decision } from "@/components/plan/decision";
import { PlanContents } from "@/components/plan/plan-contents";
import { PlanHeading } from "@/components/plan/plan-heading";
import { FailedRehearsal, LiveRehearsal } from "@/components/plan/rehearsal-state";
import { Verdict } from "@/components/plan/verdict";
import { approversOf } from "@/lib/approvals/approvals";
import { dangersOf } from "@/lib/plans/plan-words";
import { getPlan, getPlanEntry } from "@/lib/plans/stored-plan";
import { listRuns } from "@/lib/runs/stored-run";

const viewShape = z.object({
  tab: z.enum(["sql", "schema", "way-back"]).catch("sql"),
  q: z.string().catch(""),
  only: z.literal("hazards").optional().catch(undefined),
  page: pageNumber,
  whole: z.string().optional().catch(undefined),
});

export async function generateMetadata({ params }: WithId): Promise<Metadata> {
  return { title: `Plan ${(await params).id}` };
}

export default function PlanPage(props: WithId & { searchParams: SearchParams }) {
  return screen(async () => {
    const entry = await getPlanEntry(await currentContext(), await idIn(props));
    const planAgain = reviewPlan.bind(null, { target: entry.target, request: entry.request, afresh: true });
    return (
      <>
        <PlanHeading entry={entry} />
        {entry.status === "rehearsing" && <LiveRehearsal planId={entry.id} />}
        {entry.problem && (
          <FailedRehearsal problem={entry.problem} target={entry.target} planAgain={planAgain} />
        )}
        {entry.status === "ready" && (await readyPlan(entry.id, await props.searchParams, planAgain))}
      </>
    );
  });
}

async function readyPlan(
  id: number,
  query: Awaited<SearchParams>,
  planAgain: () => ReturnType<typeof reviewPlan>,
) {
  const context = await currentContext();
  const stored = await getPlan(context, id);
  const { plan } = stored;
  const [lastRun] = await listRuns(context, { planId: id }, 1);
  const review = {
    planId: id,
    target: plan.target,
    title: stored.title,
    rehearsed: plan.rehearsal.rehearsed,
    approvers: await approversOf(context, stored),
    approvalsNeeded: context.project.targets.find(({ name }) => name === plan.target)?.approvalsNeeded ?? 0,
    dangers: dangersOf(plan.forward).map((rule) => ({
      rule,
      consequences: plan.forward.hazards
        .filter((hazard) => hazard.rule === rule)
        .map(({ consequence }) => consequence),
    })),
    lastRun: lastRun && { id: lastRun.id, status: lastRun.status },
  };
  const actions = {
    approve: approve.bind(null, id, plan.digest),
    apply: apply.bind(null, id),
    download: download.bind(null, id),
    planAgain,
  };
  return (
    <>
      <Verdict plan={plan}>
        <Decision review={review} actions={actions} />
      </Verdict>
      <PlanContents plan={plan} view={viewShape.parse(query)} />
    </>
  );
}
