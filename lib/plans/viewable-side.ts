import type { Context } from "@/lib/auth/context";
import { requireTarget, visiblePart } from "@/lib/auth/permissions";
import { type SideName, schemaFilesOf } from "@/lib/compare/side-name";

/** For a name from a link or a form, which must not be able to lead to any other server or file. */
export function viewableSide(context: Context, name: string): SideName {
  const files = schemaFilesOf(visiblePart(context.project, context.actor));
  return files.find(({ shownAs }) => shownAs === name) ?? requireTarget(context, "view", name).name;
}
