import { nameIn, type WithName } from "@/app/_server/input";
import { currentProject } from "@/app/_server/project";
import { screen } from "@/app/_server/respond";
import { reviewPlan } from "@/app/actions/review-plan";
import { Migrations } from "@/components/target/migrations";
import { ProblemBox } from "@/components/ui/problem-box";
import { readStatus } from "@/lib/targets/status";

export default function MigrationsPage(segment: WithName) {
  return screen(async () => {
    const status = await readStatus(currentProject(), await nameIn(segment));
    if ("problem" in status) return <ProblemBox problem={status.problem} />;
    return <Migrations status={status} reviewPlan={reviewPlan} />;
  });
}
