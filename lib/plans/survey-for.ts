import { findFleet, findTarget } from "@/lib/config/find-target";
import type { Project } from "@/lib/config/project";
import { noSuchTenant, tenantOf } from "@/lib/config/tenants";
import { usageError } from "@/lib/core/errors";
import type { Selection } from "@/lib/rehearsal/compose";
import { takeCensus } from "@/lib/targets/groups";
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
  const { tenants } =
    (await takeCensus(project, fleet)).groups.find((group) => group.tenants.includes(groupOf)) ?? {};
  if (!tenants) throw noSuchTenant(name, groupOf);
  const survey = await surveyTarget(project, tenantOf(fleet, tenants.at(-1) ?? groupOf));
  return { survey, selection: { ...selectFiles(project, survey, request), group: { fleet, tenants } } };
}
