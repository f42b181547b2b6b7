import type { Context } from "@/lib/auth/context";
import { configuredAs, findTarget } from "@/lib/config/find-target";
import { targetName } from "@/lib/config/project";
import { refusal } from "@/lib/core/errors";
import { planLink } from "@/lib/core/links";
import { countOf, listOf } from "@/lib/core/words";
import type { StoredPlan } from "@/lib/plans/stored-plan";
import { labelOf } from "@/lib/sources/migration";
import { readStatus } from "@/lib/targets/status";
import { tallyOf } from "./tally";

/** All that the target's environment demands of a plan before it runs. */
export async function requirePolicy(context: Context, stored: StoredPlan): Promise<void> {
  await requireApprovals(context, stored);
  const lack = await lackInEarlier(context, stored);
  if (lack)
    throw refusal("not_promoted", `${lack} Nothing was applied.`, "Apply it there first, then try again.");
}

export async function requireApprovals(context: Context, stored: StoredPlan): Promise<void> {
  const { id, target } = stored;
  const { needed, approvers, objectors, isApproved } = await tallyOf(context, stored);
  if (isApproved) return;
  const cause =
    objectors.length > 0
      ? `${listOf(objectors)} asked for changes to plan ${id}.`
      : `${target} needs ${countOf(needed, "approval")}, and plan ${id} has ${approvers.length || "none"}.`;
  throw refusal(
    "not_approved",
    `${cause} Nothing was applied.`,
    `Have it reviewed at ${planLink(id)}, then apply it there or run this again.`,
  );
}

/** Why the environment that must come first does not clear this plan, if it does not. A rollback is never held up. */
export async function lackInEarlier({ project }: Context, { plan }: StoredPlan): Promise<string | undefined> {
  const { database, after } = configuredAs(project, plan.target) ?? findTarget(project, plan.target);
  if (!after || plan.origin !== "migrations") return undefined;
  const earlier = targetName(database.name, after);
  const rule = `${plan.target} takes only migrations that ${earlier} has`;
  const status = await readStatus(project, earlier);
  // Not with the message, which names a server that the reader may not be allowed to know of.
  if ("problem" in status) return `${rule}, and that cannot be read (${status.problem.code}).`;

  const there = new Set(status.applied.map(({ version }) => version));
  for (const { version } of status.edited) there.delete(version);
  const lacking = plan.forward.steps.filter(({ version }) => !there.has(version));
  return lacking.length > 0
    ? `${rule}, and it lacks ${listOf(lacking.map(labelOf))}, as the files are now.`
    : undefined;
}
