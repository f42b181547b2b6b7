import type { Session } from "@/lib/connections/session";
import type { Step } from "@/lib/sources/step";
import { failedVersion } from "@/lib/targets/versions";

/**
 * Makes the history have a step's note that it has begun if, and only if, the statement that writes it comes before
 * `next`. Someone may have removed it with its own tool, or may want the step run again from its start.
 */
export async function alignBeginningNote(
  session: Session,
  step: Step,
  next: number,
  versions: readonly string[],
): Promise<void> {
  const index = step.statements.findIndex(({ notesBeginning }) => notesBeginning);
  const [noting, isNoted] = [step.statements[index], versions.includes(failedVersion(step.version))];
  if (!noting || isNoted === index < next) return;
  for (const sql of isNoted ? (step.ifUndone ?? []) : [noting.sql]) await session.execute(sql);
}
