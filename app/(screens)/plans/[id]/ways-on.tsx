import { reviewPlan } from "@/app/actions/review-plan";
import { RowChoices } from "@/components/plan/row-choices";
import { ProblemBox } from "@/components/ui/problem-box";
import type { Context } from "@/lib/auth/context";
import { may } from "@/lib/auth/permissions";
import type { MigrationRequest } from "@/lib/plans/plan";
import type { PlanEntry } from "@/lib/plans/stored-plan";
import { rowDependenceIn } from "@/lib/sources/row-dependence";

/** For a plan that was refused because its SQL depends on rows. Undefined for any other. */
export function waysOn({ actor, project }: Context, { target, request, problem }: PlanEntry) {
  const dependence = problem && rowDependenceIn(problem);
  if (!dependence || (request.origin !== "migrations" && request.origin !== "rollback")) return undefined;
  const { before, copyHelps } = dependence;
  const mayCopy = project.targets.some(({ name, copyLimit }) => name === target && copyLimit);
  const plan = (changed: MigrationRequest) => reviewPlan.bind(null, { target, request: changed });
  const shorter =
    request.origin === "rollback" ? { ...request, steps: before.count } : { ...request, to: before.last };
  const actions = {
    stopBefore: plan(shorter),
    copy: mayCopy && copyHelps ? plan({ ...request, rows: "copy" }) : undefined,
    asCode: plan({ ...request, rows: "code" }),
  };
  return (
    <>
      <ProblemBox problem={{ ...problem, nextStep: undefined }} />
      <RowChoices
        dependence={dependence}
        mayCopy={mayCopy}
        actions={may(actor, "plan", target) ? actions : {}}
      />
    </>
  );
}
