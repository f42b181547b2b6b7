import type { Context } from "@/lib/auth/context";
import { requireTarget } from "@/lib/auth/permissions";
import { basisOf } from "@/lib/plans/basis";
import { findTwin } from "@/lib/plans/find-twin";
import type { FileRequest } from "@/lib/plans/plan";
import { selectFiles } from "@/lib/plans/select-files";
import { getPlan, getPlanEntry, type StoredPlan } from "@/lib/plans/stored-plan";
import { surveyTarget } from "@/lib/targets/survey";
import { approversOf } from "./read-outlook";

/** The approved plan that does just this, from the target and the files as they are now. */
export async function findApproved(
  context: Context,
  name: string,
  request: FileRequest,
): Promise<StoredPlan | undefined> {
  const target = requireTarget(context, "view", name);
  const survey = await surveyTarget(context.project, target);
  const id = await findTwin(context, target, basisOf(survey, selectFiles(context.project, survey, request)));
  const approvers = id ? await approversOf(context, await getPlanEntry(context, id)) : [];
  return id && approvers.length > 0 ? getPlan(context, id) : undefined;
}
