import { nameIn, type WithName } from "@/app/_server/input";
import { screen } from "@/app/_server/respond";
import { makeBaseline } from "@/app/actions/baseline";
import { reviewPlan } from "@/app/actions/review-plan";
import { Migrations } from "@/components/target/migrations";
import { ProblemBox } from "@/components/ui/problem-box";
import { may, requireTarget } from "@/lib/auth/permissions";
import { readStatus } from "@/lib/targets/status";

export default function MigrationsPage(segment: WithName) {
  return screen(async (context) => {
    const { name } = requireTarget(context, "view", await nameIn(segment));
    const status = await readStatus(context.project, name);
    if ("problem" in status) return <ProblemBox problem={status.problem} />;
    if (!may(context.actor, "plan", name)) return <Migrations status={status} />;
    return (
      <Migrations status={status} reviewPlan={reviewPlan} makeBaseline={makeBaseline.bind(null, name)} />
    );
  });
}
