import { excerptAt, lineAt, openingOf } from "@/lib/core/excerpt";
import type { Source } from "@/lib/sources/source";
import type { Failure } from "./executor";

export interface FailurePlace {
  /** `db/migrate/2_add_total.sql:14`, or the file alone for a statement that is not in it. */
  readonly place: string;
  readonly excerpt: string;
}

export function placeOf(failure: Failure, language: Source["language"]): FailurePlace {
  const { step } = failure;
  const statement = step.statements[failure.statement];
  if (!statement || failure.atCommit) return { place: `the commit of ${step.file}`, excerpt: "COMMIT" };

  const { sql, line } = statement;
  const { offset } = failure.error;
  // Only SQL stands in its file as it is sent. Code makes a whole statement from one line.
  const isVerbatim = language === "sql" && line !== undefined;
  const exactLine = isVerbatim && offset !== undefined ? line + lineAt(sql, offset) - 1 : line;
  return {
    place: exactLine ? `${step.file}:${exactLine}` : step.file,
    excerpt: offset === undefined ? openingOf(sql) : excerptAt(sql, offset, isVerbatim ? line : 1),
  };
}
