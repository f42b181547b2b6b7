import { comment } from "@/lib/dialects/comment";
import type { Dialect } from "@/lib/dialects/dialect";
import { dialects } from "@/lib/dialects/dialects";
import type { SchemaStatement } from "@/lib/schema/change";
import type { NotCompared } from "@/lib/schema/snapshot";
import type { Comparison } from "./compare-schemas";

/** A comparison as a file for the vendor's client. For equal schemas it holds only comments. */
export function comparisonScript({ dialect, from, to, statements, notes, notCompared }: Comparison): string {
  const title =
    statements.length > 0 ? `Turns ${from} into ${to}.` : `${from} and ${to} have the same schema.`;
  const header = [title, ...notes].map((line) => comment(line));
  return schemaScript(
    dialects[dialect],
    [...header, ...notComparedComments(notCompared, "Not compared")],
    statements,
  );
}

export function notComparedComments(objects: readonly NotCompared[], label: string): string[] {
  return objects.map(({ kind, name, reason }) => comment(`${kind} ${name} (${reason})`, `${label}: `));
}

/** In as few transactions as the statements allow, so that a failure leaves as little as it can. */
export function schemaScript(
  dialect: Dialect,
  header: readonly string[],
  statements: readonly SchemaStatement[],
): string {
  const canRollBack = !statements.some(({ sql }) => dialect.transactions.commitsBefore(sql));
  const blocks = [header.join("\n")];
  let isOpen = false;
  for (const { sql, destroys, outsideTransaction } of statements) {
    const belongsInside = canRollBack && !outsideTransaction;
    if (belongsInside !== isOpen) blocks.push(belongsInside ? "BEGIN;" : "COMMIT;");
    isOpen = belongsInside;
    const warning = destroys ? `${comment(`DANGER: destroys ${destroys}`)}\n` : "";
    blocks.push(warning + dialect.client.terminate(sql));
  }
  if (isOpen) blocks.push("COMMIT;");
  return `${blocks.join("\n\n")}\n`;
}
