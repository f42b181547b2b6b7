import type { Dialect } from "@/lib/dialects/dialect";
import type { Said } from "./transcript";

/**
 * The writes that took effect, between the BEGIN and COMMIT that still matter. What failed or was rolled
 * back is gone, and with it any need for savepoints.
 */
export function committedOf(said: readonly Said[], dialect: Dialect): Said[] {
  const kept: Said[] = [];
  /** Where in `kept` the open transaction and each of its savepoints began. */
  let marks: { name: string; at: number }[] = [];

  for (const statement of said) {
    const { effect, failed } = statement;
    // MySQL commits before DDL, even DDL that then fails.
    if (effect === "write" && marks.length > 0 && dialect.transactions.commitsBefore(statement.sql)) {
      kept.splice(marks[0]?.at ?? 0, 1);
      marks = [];
    }
    if (failed) continue;

    const name = statement.phrases[0]?.tokens.at(-1)?.text ?? "";
    const mark = marks.findLast((each) => each.name === name);
    const [begun] = marks;
    if (effect === "write") kept.push(statement);
    else if (effect === "begin" && !begun) marks = [{ name: "", at: kept.push(statement) - 1 }];
    else if (effect === "savepoint" && begun) marks.push({ name, at: kept.length });
    else if (effect === "rollback-to" && mark) kept.length = mark.at;
    else if (effect === "rollback" && begun) kept.length = begun.at;
    else if (effect === "commit" && begun) close(kept, begun.at, statement);
    if (effect === "rollback" || effect === "commit") marks = [];
  }
  return kept;
}

/** A transaction around one statement or none does nothing. */
function close(kept: Said[], begunAt: number, commit: Said): void {
  if (kept.length - begunAt > 2) kept.push(commit);
  else kept.splice(begunAt, 1);
}
