import { nameIn, pageNumber, type SearchParams, type WithName } from "@/app/_server/input";
import { screen } from "@/app/_server/respond";
import { PlanList } from "@/components/plan/plan-list";
import { RunList } from "@/components/run/run-list";
import { LinkButton } from "@/components/ui/button";
import { Section } from "@/components/ui/headings";
import { listPlans } from "@/lib/plans/stored-plan";
import { listRuns } from "@/lib/runs/stored-run";

const AT_A_TIME = 30;

export default function ActivityPage(props: WithName & { searchParams: SearchParams }) {
  return screen(async (context) => {
    const target = await nameIn(props);
    const batches = pageNumber.parse((await props.searchParams).batches) ?? 1;
    const limit = batches * AT_A_TIME;
    const [runs, plans] = await Promise.all([
      listRuns(context, { target }, limit),
      listPlans(context, target, limit),
    ]);
    return (
      <>
        <Section title="Runs">
          <RunList runs={runs} />
        </Section>
        <Section title="Plans">
          <PlanList plans={plans} />
        </Section>
        {Math.max(runs.length, plans.length) === limit && (
          <LinkButton href={`?batches=${batches + 1}`} scroll={false}>
            Show older
          </LinkButton>
        )}
      </>
    );
  });
}
