import { join } from "node:path";
import { findFleet } from "@/lib/config/find-target";
import type { Project } from "@/lib/config/project";
import { formatProblem, outcomeOf } from "@/lib/core/errors";
import type { FileRequest } from "@/lib/plans/plan";
import { takeCensus } from "@/lib/targets/groups";
import { EXIT } from "./exit";
import { progressPrinter, tell } from "./output";

/** Does the work for each group of a fleet. A tenant or a group in trouble is reported, and the others go on. */
export async function forEachGroup<Result>(
  project: Project,
  target: string,
  request: FileRequest,
  work: (request: FileRequest) => Promise<Result | undefined>,
): Promise<Result[]> {
  const fleet = findFleet(project, target);
  const { groups = [], unreadable = [] } = fleet ? await takeCensus(project, fleet, progressPrinter()) : {};
  const troubles = unreadable.map(({ tenant, problem }) => ({ who: `The tenant ${tenant}`, problem }));
  const results: Result[] = [];
  for (const { name } of groups) {
    const { value, problem } = await outcomeOf(() => work({ ...request, groupOf: name }));
    if (problem) troubles.push({ who: `The group of ${name}`, problem });
    else if (value !== undefined) results.push(value);
  }
  for (const { who, problem } of troubles) {
    tell(`${who} is left out. ${formatProblem(problem)}`);
    process.exitCode = EXIT[problem.kind];
  }
  return results;
}

export function folderOfGroup(out: string, index: number): string {
  return join(out, `group-${index + 1}`);
}
