import { usageError } from "@/lib/core/errors";
import { comment } from "@/lib/dialects/comment";
import type { SchemaStatement } from "@/lib/schema/change";
import type { Draft } from "../source";

/** For a tool that passes text on to the server, and so knows nothing of the client's DELIMITER. */
export function plainText({ sql, destroys }: SchemaStatement): string {
  return `${destroys ? `${comment(`DANGER: destroys ${destroys}`)}\n` : ""}${sql};`;
}

export function needsOwnTransactions({ up, down = [] }: Draft): boolean {
  return [...up, ...down].some(({ outsideTransaction }) => outsideTransaction);
}

/** For a tool with no marker for it: what must be committed first is followed by a COMMIT. */
export function withCommits(statements: readonly SchemaStatement[]): SchemaStatement[] {
  const last = statements.findLastIndex(({ outsideTransaction }) => outsideTransaction);
  if (last < 0 || last === statements.length - 1) return [...statements];
  return statements.toSpliced(last + 1, 0, { sql: "COMMIT" });
}

export function generatedByTool(title: string, command: string): Error {
  return usageError(
    "made_by_tool",
    `${title} makes its migrations itself, from its schema. Nothing was written.`,
    `Run: ${command}`,
  );
}
