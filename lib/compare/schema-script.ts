import { comment } from "@/lib/dialects/comment";
import type { Dialect } from "@/lib/dialects/dialect";
import { inTransactions, scriptText } from "@/lib/dialects/script";
import type { SchemaStatement } from "@/lib/schema/change";
import type { NotCompared } from "@/lib/schema/snapshot";
import type { Choice } from "./compare-schemas";
import type { SchemaPair } from "./read-pair";

/** A comparison as a file for the vendor's client. For equal schemas it holds only comments. */
export function comparisonScript(
  pair: SchemaPair,
  statements: readonly SchemaStatement[],
  choice: Choice = {},
): string {
  const { from, to } = pair.labels;
  const title = statements.length > 0 ? titleOf(pair, choice) : `${from} and ${to} have the same schema.`;
  return titledScript(pair, [title], statements);
}

export function titleOf({ labels: { from, to } }: SchemaPair, { only }: Choice): string {
  return only ? `Makes chosen changes that bring ${from} nearer to ${to}.` : `Turns ${from} into ${to}.`;
}

export function titledScript(
  { dialect, notes, notCompared }: SchemaPair,
  title: readonly string[],
  statements: readonly SchemaStatement[],
): string {
  const header = [...title, ...notes].map((line) => comment(line));
  return schemaScript(dialect, [...header, ...notComparedComments(notCompared, "Not compared")], statements);
}

export function notComparedComments(objects: readonly NotCompared[], label: string): string[] {
  return objects.map(({ kind, name, reason }) => comment(`${kind} ${name} (${reason})`, `${label}: `));
}

export function schemaScript(
  dialect: Dialect,
  header: readonly string[],
  statements: readonly SchemaStatement[],
): string {
  return scriptText(dialect, header, inTransactions(dialect, statements));
}
