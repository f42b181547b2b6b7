import { recordAudit } from "@/lib/audit/record";
import type { Context } from "@/lib/auth/context";
import { requirePermission, requireTarget } from "@/lib/auth/permissions";
import type { Choice } from "@/lib/compare/compare-schemas";
import type { SchemaPair } from "@/lib/compare/read-pair";
import { saveAsMigration } from "@/lib/compare/take-changes";
import { targetNames } from "@/lib/config/find-target";
import type { Target } from "@/lib/config/project";

/** Gives the paths of the new files. */
export async function saveChanges(
  context: Context,
  pair: SchemaPair,
  choice: Choice,
  name: string,
): Promise<string[]> {
  const { project, store, actor } = context;
  const { from: target, to } = pair.labels;
  requireMayAddMigration(context, target);
  return store.db.transaction(async (tx) => {
    const files = saveAsMigration(project, pair, choice, name);
    const summary = `saved ${files[0]}, from a comparison with ${to}`;
    await recordAudit(tx, actor, { action: "migration.saved", summary, target });
    return files;
  });
}

/** Every environment of the database takes its migrations from one folder. */
export function requireMayAddMigration(context: Context, name: string): Target {
  const target = requireTarget(context, "plan", name);
  const siblings = targetNames(context.project).filter((each) => each.startsWith(`${target.database.name}@`));
  for (const sibling of siblings) requirePermission(context.actor, "plan", sibling);
  return target;
}
