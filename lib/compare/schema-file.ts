import type { Session } from "@/lib/connections/session";
import { SignalboxError, usageError } from "@/lib/core/errors";
import { excerptAt, lineAt, openingOf } from "@/lib/core/excerpt";
import { readDumpFile } from "@/lib/core/text-file";
import { listOf } from "@/lib/core/words";
import type { Dialect } from "@/lib/dialects/dialect";
import { opensOrEnds, transactionControl } from "@/lib/dialects/reading/transaction-control";
import type { FileStatement, SchemaFile } from "@/lib/dialects/schema-file";
import type { SqlText } from "@/lib/dialects/split-statement";
import type { FilePlace } from "./side-name";

export interface NamedSchemaFile extends SchemaFile {
  readonly shownAs: string;
  /** Its statements were made from a file in another language, and their lines are not that file's. */
  readonly isTranslated?: boolean;
}

export function readSqlText({ path, shownAs }: FilePlace): SqlText {
  return { sql: readDumpFile(path, shownAs), file: shownAs };
}

export function parseSchemaFile(dialect: Dialect, text: SqlText): NamedSchemaFile {
  const file = { ...dialect.schemaFile.read(text), shownAs: text.file };
  if (file.databases.length > 1) {
    throw usageError(
      "several_databases",
      `${text.file} holds more than one database: ${listOf(file.databases)}.`,
      "Dump each into a file of its own.",
    );
  }
  requireTransactionsEnded(dialect, file);
  requireText(file, ({ role }) => role === "schema");
  return file;
}

/** The server would take back all that follows, and what was left would pass for the whole schema. */
function requireTransactionsEnded({ lexerRules }: Dialect, { statements, shownAs }: NamedSchemaFile): void {
  const last = statements.findLast(({ sql }) => opensOrEnds(transactionControl(sql, lexerRules)));
  if (!last || transactionControl(last.sql, lexerRules) !== "begin") return;
  throw usageError(
    "invalid_sql",
    `${shownAs}:${last.line}: this transaction is never ended.`,
    "Add a COMMIT.",
  );
}

/** Bytes that are not UTF-8 do no harm in a comment, or in rows that nobody will send. */
export function requireText(file: NamedSchemaFile, matters: (statement: FileStatement) => boolean): void {
  const textOf = ({ sql, input }: FileStatement) => (input ? `${sql}\n${input}` : sql);
  const garbled = file.statements.find(
    (statement) => matters(statement) && textOf(statement).includes("\uFFFD"),
  );
  if (!garbled) return;
  const line = garbled.line + lineAt(textOf(garbled), textOf(garbled).indexOf("\uFFFD")) - 1;
  throw usageError(
    "unreadable_file",
    `${file.shownAs}:${line}: this is not UTF-8 text.`,
    "Save it as UTF-8.",
  );
}

/** One with no line was not taken from the file as it stands. */
export type Sendable = Pick<FileStatement, "sql" | "input"> & { readonly line?: number };

interface FileRun {
  readonly dialect: Dialect;
  readonly shownAs: string;
  readonly statements: readonly Sendable[];
  /** Completes `The file failed …`. */
  readonly where: string;
  readonly nextStep: string;
}

export async function runFile(session: Session, run: FileRun): Promise<void> {
  for (const { sql, line, input } of run.statements) {
    await session.execute(sql, input).catch((error: unknown) => {
      const { message, offset } = run.dialect.driver.explainError(error, sql);
      const place = line ? `${run.shownAs}:${line + lineAt(sql, offset ?? 0) - 1}` : run.shownAs;
      throw new SignalboxError({
        code: "schema_file_failed",
        kind: "failed",
        message: `${place} failed ${run.where}: ${message}`,
        excerpt: offset === undefined ? openingOf(sql) : excerptAt(sql, offset, line),
        nextStep: run.nextStep,
      });
    });
  }
}
