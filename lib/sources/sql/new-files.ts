import { comment } from "@/lib/dialects/comment";
import { inTransactions, scriptText } from "@/lib/dialects/script";
import type { SchemaStatement } from "@/lib/schema/change";
import { nextVersion } from "../next-version";
import type { Blank, Draft } from "../source";
import { NO_TRANSACTION } from "./body";

export function draft({ dialect, earlier, name, remark, up, down }: Draft): Record<string, string> {
  const stem = `${nextVersion(earlier)}_${name}`;
  const textOf = (statements: readonly SchemaStatement[]) =>
    statements.some(({ outsideTransaction }) => outsideTransaction)
      ? scriptText(dialect, [comment(remark), NO_TRANSACTION], inTransactions(dialect, statements))
      : scriptText(dialect, [comment(remark)], statements);
  return { [`${stem}.sql`]: textOf(up), ...(down && { [`${stem}.down.sql`]: textOf(down) }) };
}

/** With no down file: an empty one would pass for a way back. */
export function blank({ earlier, name }: Blank): Record<string, string> {
  const stem = `${nextVersion(earlier)}_${name}`;
  return { [`${stem}.sql`]: `${comment(`To undo this, write ${stem}.down.sql beside it.`)}\n` };
}
