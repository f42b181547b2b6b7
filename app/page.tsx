import type { Metadata } from "next";
import { TargetGrid } from "@/components/overview/target-grid";
import { RunList } from "@/components/run/run-list";
import { Empty } from "@/components/ui/empty";
import { PageHeading, Section } from "@/components/ui/headings";
import { targetNames } from "@/lib/config/find-target";
import { targetName } from "@/lib/config/project";
import { listRuns } from "@/lib/runs/stored-run";
import { dialectOf } from "@/lib/targets/pools";
import { currentContext, currentProject } from "./_server/project";
import { screen } from "./_server/respond";
import { reviewPlan } from "./actions/review-plan";

export const metadata: Metadata = { title: "Overview · Signalbox" };

const RECENT_RUNS = 8;

export default function OverviewPage() {
  return screen(async () => {
    const project = currentProject();
    const configured = new Set(targetNames(project));
    const rows = project.databases.map(({ name }) => ({
      database: name,
      engine: project.targets.filter(({ database }) => database.name === name).map(dialectOf)[0]?.title,
      targets: project.environments.map((environment) => {
        const target = targetName(name, environment);
        return { environment, target: configured.has(target) ? target : undefined };
      }),
    }));
    return (
      <>
        <PageHeading title="Overview" />
        {configured.size > 0 ? (
          <TargetGrid environments={project.environments} rows={rows} reviewPlan={reviewPlan} />
        ) : (
          <Empty title="No targets yet">
            Add a database and its targets to signalbox.yml, then reload this page.
          </Empty>
        )}
        <Section title="Recent runs">
          {
            await screen(async () => (
              <RunList runs={await listRuns(await currentContext(), {}, RECENT_RUNS)} showTarget />
            ))
          }
        </Section>
      </>
    );
  });
}
