import { type LexerRules, leadingWords } from "../lexer";

export type TransactionControl = "begin" | "commit" | "rollback" | "savepoint" | "release" | "rollback-to";

const FORMS: readonly (readonly [TransactionControl, RegExp])[] = [
  ["begin", /^(?:BEGIN(?! NOT)|START TRANSACTION)\b/],
  ["commit", /^(?:COMMIT(?! PREPARED)|END)\b/],
  ["rollback-to", /^ROLLBACK (?:WORK |TRANSACTION )?TO\b/],
  ["rollback", /^(?:ROLLBACK(?! PREPARED)|ABORT)\b/],
  ["savepoint", /^SAVEPOINT\b/],
  ["release", /^RELEASE\b/],
];

export function transactionControl(sql: string, rules: LexerRules): TransactionControl | undefined {
  const words = leadingWords(sql, rules);
  return FORMS.find(([, form]) => form.test(words))?.[0];
}

/** Whether the first statement opens one ordinary transaction, which only the last one ends. */
export function isOneTransaction(statements: readonly { sql: string }[], rules: LexerRules): boolean {
  const opening = leadingWords(statements[0]?.sql ?? "", rules);
  if (!/^(?:BEGIN(?: WORK| TRANSACTION)?|START TRANSACTION)$/.test(opening)) return false;
  const rest = statements.slice(1).map(({ sql }) => transactionControl(sql, rules));
  return rest.pop() === "commit" && !rest.some(opensOrEnds);
}

export function opensOrEnds(control: TransactionControl | undefined): boolean {
  return control === "begin" || control === "commit" || control === "rollback";
}
