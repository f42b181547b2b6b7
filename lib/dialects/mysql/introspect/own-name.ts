import { endOf, type Token, tokenize } from "../../lexer";
import { lexerRules } from "../lexer-rules";
import { unquoteName } from "./syntax";

const BEFORE_AN_OBJECT = /^(from|join|into|update|call|trigger|table)$/i;

/** The SQL without the qualifiers that name its own database, so that it means the same in any other. */
export function withoutOwnName(
  sql: string,
  { database, relations }: { database: string; relations: { has(name: string): boolean } },
): string {
  if (!sql.includes(database)) return sql;
  const tokens = tokenize(sql, lexerRules);
  const isDot = (at: number) => tokens[at]?.text === ".";
  // In `shop`.`id`, the first name may as well be a table that is called the same as its database.
  const isUnambiguous = (at: number) =>
    !relations.has(database) || isDot(at + 3) || BEFORE_AN_OBJECT.test(tokens[at - 1]?.text ?? "");
  const isQualifier = (token: Token, at: number) =>
    unquoteName(token.text) === database && isDot(at + 1) && !isDot(at - 1) && isUnambiguous(at);

  let [result, copied] = ["", 0];
  for (const [at, token] of tokens.entries()) {
    if (!isQualifier(token, at)) continue;
    result += sql.slice(copied, token.start);
    copied = tokens[at + 2]?.start ?? endOf(token);
  }
  return result + sql.slice(copied);
}
