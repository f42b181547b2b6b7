import type { Metadata } from "next";
import { SkippedList } from "@/components/overview/skipped-list";
import { TargetGrid } from "@/components/overview/target-grid";
import { InboxList } from "@/components/plan/inbox-list";
import { RunList } from "@/components/run/run-list";
import { Empty } from "@/components/ui/empty";
import { PageHeading, Section } from "@/components/ui/headings";
import { readInbox } from "@/lib/approvals/inbox";
import { may, visiblePart } from "@/lib/auth/permissions";
import { targetNames } from "@/lib/config/find-target";
import { hasConfig, targetName } from "@/lib/config/project";
import { listRuns } from "@/lib/runs/stored-run";
import { dialectOf } from "@/lib/targets/pools";
import { screen } from "./_server/respond";
import { reviewPlan } from "./actions/review-plan";
import { setUpScreen } from "./set-up";

export const metadata: Metadata = { title: "Overview · Signalbox" };

const RECENT_RUNS = 8;

export default function OverviewPage() {
  return screen(async (context) => {
    if (!hasConfig(context.project.root)) return setUpScreen(context);
    const { actor } = context;
    const project = visiblePart(context.project, actor);
    const inbox = await readInbox(context);
    const configured = new Set(targetNames(project));
    const rows = project.databases.map(({ name }) => ({
      database: name,
      engine: [...project.targets, ...project.fleets]
        .filter(({ database }) => database.name === name)
        .map(dialectOf)[0]?.title,
      targets: project.environments.map((environment) => {
        const target = targetName(name, environment);
        return {
          environment,
          target: configured.has(target) ? target : undefined,
          mayPlan: may(actor, "plan", target),
        };
      }),
    }));
    return (
      <>
        <PageHeading title="Overview" />
        {inbox.length > 0 && (
          <Section title="Waiting for you">
            <InboxList items={inbox} />
          </Section>
        )}
        {configured.size > 0 ? (
          <TargetGrid environments={project.environments} rows={rows} reviewPlan={reviewPlan} />
        ) : (
          <Empty title="No targets to show">
            Add a database and its targets to signalbox.yml, or ask an admin for a role where they are.
          </Empty>
        )}
        <SkippedList skipped={project.skipped.filter(({ isIntended }) => isIntended)} />
        <Section title="Recent runs">
          <RunList runs={await listRuns(context, {}, RECENT_RUNS)} showTarget />
        </Section>
      </>
    );
  });
}
