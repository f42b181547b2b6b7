import { recordAudit } from "@/lib/audit/record";
import type { Context } from "@/lib/auth/context";
import { requirePermission, requireTarget } from "@/lib/auth/permissions";
import type { Choice } from "@/lib/compare/compare-schemas";
import type { SchemaPair } from "@/lib/compare/read-pair";
import { saveAsMigration } from "@/lib/compare/take-changes";
import { targetNames } from "@/lib/config/find-target";

/** Gives the paths of the new files. */
export async function saveChanges(
  context: Context,
  pair: SchemaPair,
  choice: Choice,
  name: string,
): Promise<string[]> {
  const { project, store, actor } = context;
  const { from: target, to } = pair.labels;
  // Every environment of the database takes its migrations from this folder.
  const { database } = requireTarget(context, "plan", target);
  const siblings = targetNames(project).filter((name) => name.startsWith(`${database.name}@`));
  for (const sibling of siblings) requirePermission(actor, "plan", sibling);
  return store.db.transaction(async (tx) => {
    const files = saveAsMigration(project, pair, choice, name);
    const summary = `saved ${files[0]}, from a comparison with ${to}`;
    await recordAudit(tx, actor, { action: "migration.saved", summary, target });
    return files;
  });
}
