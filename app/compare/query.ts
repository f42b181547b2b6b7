import { z } from "zod";
import { type Comparison, compareSchemas } from "@/lib/compare/compare-schemas";
import { findTarget } from "@/lib/config/find-target";
import { currentProject } from "../_server/project";

const ticked = z.string().optional().catch(undefined).transform(Boolean);

export const compareQuery = z.object({
  from: z.string().catch(""),
  to: z.string().catch(""),
  ignoreOwners: ticked,
  ignoreGrants: ticked,
  ignore: z.string().catch(""),
});

export type CompareQuery = z.infer<typeof compareQuery>;

export function compareTargets(query: CompareQuery): Promise<Comparison> {
  const project = currentProject();
  // The command also takes URLs and files. A link must not be able to name either.
  const [from, to] = [findTarget(project, query.from).name, findTarget(project, query.to).name];
  const patterns = query.ignore.split(/[\s,]+/).filter(Boolean);
  return compareSchemas(project, {
    from,
    to,
    omissions: { owners: query.ignoreOwners, grants: query.ignoreGrants, patterns },
  });
}
