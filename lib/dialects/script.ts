import type { SchemaStatement } from "@/lib/schema/change";
import { comment } from "./comment";
import type { Dialect } from "./dialect";

export function fitsOneTransaction(
  { transactions }: Dialect,
  statements: readonly SchemaStatement[],
): boolean {
  return !statements.some(
    ({ sql, outsideTransaction }) => outsideTransaction || transactions.commitsBefore(sql),
  );
}

/** With BEGIN and COMMIT among them, as few as they allow, so that a failure leaves as little as it can. */
export function inTransactions(
  { transactions }: Dialect,
  statements: readonly SchemaStatement[],
): readonly SchemaStatement[] {
  if (statements.some(({ sql }) => transactions.commitsBefore(sql))) return statements;
  const wrapped: SchemaStatement[] = [];
  let isOpen = false;
  for (const statement of statements) {
    const belongsInside = !statement.outsideTransaction;
    if (belongsInside !== isOpen) wrapped.push({ sql: belongsInside ? "BEGIN" : "COMMIT" });
    isOpen = belongsInside;
    wrapped.push(statement);
  }
  return isOpen ? [...wrapped, { sql: "COMMIT" }] : wrapped;
}

/** The text of a file for the vendor's client. The header is comments already. */
export function scriptText(
  { client }: Dialect,
  header: readonly string[],
  statements: readonly SchemaStatement[],
): string {
  const blocks = statements.map(({ sql, destroys }) => {
    const warning = destroys ? `${comment(`DANGER: destroys ${destroys}`)}\n` : "";
    return warning + client.terminate(sql);
  });
  return `${[header.join("\n"), ...blocks].join("\n\n")}\n`;
}
