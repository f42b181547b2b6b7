import { nameIn, type WithName } from "@/app/_server/input";
import { screen } from "@/app/_server/respond";
import { reviewPlan } from "@/app/actions/review-plan";
import { performTask } from "@/app/actions/run-task";
import { Tasks } from "@/components/target/tasks";
import { ProblemBox } from "@/components/ui/problem-box";
import { may, requireTarget } from "@/lib/auth/permissions";
import { isProtected } from "@/lib/config/project";
import { showPath } from "@/lib/sources/folder";
import { readStatus, versionOf } from "@/lib/targets/status";
import { isForTests } from "@/lib/tasks/setup";

export default function TasksPage(segment: WithName) {
  return screen(async (context) => {
    const { actor, project } = context;
    const target = requireTarget(context, "view", await nameIn(segment));
    const { name, database } = target;
    const status = await readStatus(project, name);
    if ("problem" in status && status.problem.code !== "no_such_database")
      return <ProblemBox problem={status.problem} />;
    const facts = {
      target: name,
      version: "problem" in status ? undefined : versionOf(status),
      isProtected: isProtected(target),
      isForTests: isForTests(target),
      seeds: database.seedsFile && showPath(project.root, database.seedsFile),
    };
    return (
      <Tasks
        facts={facts}
        perform={may(actor, "apply", name) ? performTask.bind(null, name) : undefined}
        reviewPlan={may(actor, "plan", name) ? reviewPlan : undefined}
      />
    );
  });
}
