import { comment } from "@/lib/dialects/comment";
import { inTransactions, scriptText } from "@/lib/dialects/script";
import type { SchemaStatement } from "@/lib/schema/change";
import type { Draft } from "../source";
import { NO_TRANSACTION } from "./body";

export function draft({ dialect, version, name, remark, up, down }: Draft): Record<string, string> {
  const textOf = (statements: readonly SchemaStatement[]) =>
    statements.some(({ outsideTransaction }) => outsideTransaction)
      ? scriptText(dialect, [comment(remark), NO_TRANSACTION], inTransactions(dialect, statements))
      : scriptText(dialect, [comment(remark)], statements);
  return { [`${version}_${name}.sql`]: textOf(up), [`${version}_${name}.down.sql`]: textOf(down) };
}
