import type { Context } from "@/lib/auth/context";
import { requirePermission } from "@/lib/auth/permissions";
import { findTwin } from "@/lib/plans/find-twin";
import type { FileRequest } from "@/lib/plans/plan";
import { getPlan, getPlanEntry, type StoredPlan } from "@/lib/plans/stored-plan";
import { surveyFor } from "@/lib/plans/survey-for";
import { approversOf } from "./read-outlook";

/** The approved plan that does just this, from the target and the files as they are now. */
export async function findApproved(
  context: Context,
  name: string,
  request: FileRequest,
): Promise<StoredPlan | undefined> {
  requirePermission(context.actor, "view", name);
  const id = await findTwin(context, await surveyFor(context.project, name, request));
  const approvers = id ? await approversOf(context, await getPlanEntry(context, id)) : [];
  return id && approvers.length > 0 ? getPlan(context, id) : undefined;
}
