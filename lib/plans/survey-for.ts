import { findFleet, findTarget } from "@/lib/config/find-target";
import type { Fleet, Project } from "@/lib/config/project";
import { noSuchTenant, tenantOf } from "@/lib/config/tenants";
import { refusal, usageError } from "@/lib/core/errors";
import type { Selection } from "@/lib/rehearsal/compose";
import { forgetCensuses, stateOf, takeCensus } from "@/lib/targets/groups";
import { type Survey, surveyTarget } from "@/lib/targets/survey";
import type { FileRequest } from "./plan";
import { selectFiles } from "./select-files";

export interface Groundwork {
  readonly survey: Survey;
  readonly selection: Selection;
}

/** Reads the target, or one tenant of the group that is asked for, and chooses the files that are to run. */
export async function surveyFor(project: Project, name: string, request: FileRequest): Promise<Groundwork> {
  const { groupOf } = request;
  const fleet = groupOf === undefined ? undefined : findFleet(project, name);
  if (!fleet || groupOf === undefined) {
    const survey = await surveyTarget(project, findTarget(project, name));
    return { survey, selection: selectFiles(project, survey, request) };
  }
  if ("rows" in request && request.rows === "copy") {
    throw usageError(
      "bad_usage",
      "A copy of one tenant's rows says nothing of the others'.",
      "Use --as-code, or name one tenant.",
    );
  }
  const { survey, tenants } = await surveyGroup(project, fleet, groupOf);
  return { survey, selection: { ...selectFiles(project, survey, request), group: { fleet, tenants } } };
}

/** A census may be a little old, and a tenant that has moved on since must not speak for the others. */
async function surveyGroup(
  project: Project,
  fleet: Fleet,
  member: string,
): Promise<{ survey: Survey; tenants: readonly string[] }> {
  for (let attempt = 0; attempt < 2; attempt++) {
    const { groups } = await takeCensus(project, fleet);
    const group = groups.find(({ tenants }) => tenants.includes(member));
    if (!group) throw noSuchTenant(fleet.name, member);
    const survey = await surveyTarget(project, tenantOf(fleet, group.tenants.at(-1) ?? member));
    if (stateOf(survey) === group.state) return { survey, tenants: group.tenants };
    await forgetCensuses();
  }
  throw refusal("plan_stale", `The tenants of ${fleet.name} are changing.`, "Try again when that has ended.");
}
