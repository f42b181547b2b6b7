import { comment } from "@/lib/dialects/comment";
import { inTransactions, scriptText } from "@/lib/dialects/script";
import type { SchemaStatement } from "@/lib/schema/change";
import type { Blank, Draft } from "../source";
import { NO_TRANSACTION } from "./body";

export function draft({ dialect, version, name, remark, up, down }: Draft): Record<string, string> {
  const textOf = (statements: readonly SchemaStatement[]) =>
    statements.some(({ outsideTransaction }) => outsideTransaction)
      ? scriptText(dialect, [comment(remark), NO_TRANSACTION], inTransactions(dialect, statements))
      : scriptText(dialect, [comment(remark)], statements);
  return { [`${version}_${name}.sql`]: textOf(up), [`${version}_${name}.down.sql`]: textOf(down) };
}

/** With no down file: an empty one would pass for a way back. */
export function blank({ version, name }: Blank): Record<string, string> {
  return {
    [`${version}_${name}.sql`]: `${comment(`To undo this, write ${version}_${name}.down.sql beside it.`)}\n`,
  };
}
