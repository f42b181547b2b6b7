import { comment } from "@/lib/dialects/comment";
import { inTransactions, scriptText } from "@/lib/dialects/script";
import type { SchemaStatement } from "@/lib/schema/change";
import { textIn } from "../history/row";
import { nextVersion } from "../next-version";
import type { Blank, Draft } from "../source";
import { settingsOf } from "./names";

export function blank(given: Blank): Record<string, string> {
  const { up, down } = namesFor(given);
  return { [up]: `${comment(`To undo this, write ${down} beside it.`)}\n` };
}

export function draft(given: Draft): Record<string, string> {
  const { dialect, database, remark, up, down } = given;
  const filesOf = (name: string, statements: readonly SchemaStatement[]) => {
    const optsOut = statements.some(({ outsideTransaction }) => outsideTransaction);
    const text = scriptText(
      dialect,
      [comment(remark)],
      optsOut ? inTransactions(dialect, statements) : statements,
    );
    const config = [
      ...(optsOut ? ["executeInTransaction=false\n"] : []),
      ...(text.includes(settingsOf(database).placeholder_prefix) ? ["placeholderReplacement=false\n"] : []),
    ].join("");
    return { [name]: text, ...(config && { [`${name}.conf`]: config }) };
  };
  const names = namesFor(given);
  return { ...filesOf(names.up, up), ...(down && filesOf(names.down, down)) };
}

/** Of a version with several parts, the last goes on counting. */
function namesFor({ database, earlier, name }: Blank): Record<"up" | "down", string> {
  const { prefix, undo_prefix, separator, suffixes } = settingsOf(database);
  const last = earlier.findLast(({ isRepeatable }) => !isRepeatable);
  const parts = (last ? textIn(last.row, "version") : "0").split(".");
  const version = parts.with(-1, nextVersion(earlier, parts.at(-1))).join(".");
  const rest = `${version}${separator}${name}${suffixes[0] ?? ".sql"}`;
  return { up: prefix + rest, down: undo_prefix + rest };
}
