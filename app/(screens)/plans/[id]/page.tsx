import type { Metadata } from "next";
import { z } from "zod";
import { idIn, pageNumber, type SearchParams, type WithId } from "@/app/_server/input";
import { screen } from "@/app/_server/respond";
import { comment } from "@/app/actions/review";
import { Decision } from "@/components/plan/decision";
import { PlanContents } from "@/components/plan/plan-contents";
import { PlanHeading } from "@/components/plan/plan-heading";
import type { PlanView } from "@/components/plan/plan-view";
import { FailedRehearsal, LiveRehearsal } from "@/components/plan/rehearsal-state";
import { Verdict } from "@/components/plan/verdict";
import { remarksOn } from "@/lib/approvals/discussion";
import type { Context } from "@/lib/auth/context";
import { may } from "@/lib/auth/permissions";
import { sinceLastPlan } from "@/lib/plans/since-last-plan";
import { getPlan, getPlanEntry } from "@/lib/plans/stored-plan";
import { actionsOn, generateFor, planAgainFor, reviewOf } from "./decision";
import { waysOn } from "./ways-on";

const viewShape = z.object({
  tab: z.enum(["sql", "schema", "way-back", "since", "discussion"]).catch("sql"),
  q: z.string().catch(""),
  only: z.literal("hazards").optional().catch(undefined),
  page: pageNumber,
  whole: z.string().optional().catch(undefined),
  part: pageNumber,
});

export async function generateMetadata({ params }: WithId): Promise<Metadata> {
  return { title: `Plan ${(await params).id}` };
}

export default function PlanPage(props: WithId & { searchParams: SearchParams }) {
  return screen(async (context) => {
    const entry = await getPlanEntry(context, await idIn(props));
    return (
      <>
        <PlanHeading entry={entry} />
        {entry.status === "rehearsing" && <LiveRehearsal planId={entry.id} />}
        {entry.problem &&
          (waysOn(context, entry) ?? (
            <FailedRehearsal
              problem={entry.problem}
              target={entry.target}
              planAgain={planAgainFor(context, entry)}
            />
          ))}
        {entry.status === "ready" &&
          (await readyPlan(context, entry.id, viewShape.parse(await props.searchParams)))}
      </>
    );
  });
}

async function readyPlan(context: Context, id: number, view: PlanView) {
  const stored = await getPlan(context, id);
  const { plan } = stored;
  const discussion = {
    remarks: await remarksOn(context, stored),
    comment: may(context.actor, "comment", plan.target) ? comment.bind(null, id) : undefined,
  };
  return (
    <>
      <Verdict plan={plan}>
        <Decision review={await reviewOf(context, stored)} actions={actionsOn(context, stored)} />
      </Verdict>
      <PlanContents
        plan={plan}
        view={view}
        discussion={discussion}
        generate={generateFor(context, stored)}
        since={await sinceLastPlan(context, stored)}
      />
    </>
  );
}
