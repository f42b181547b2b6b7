import { oneLine } from "@/lib/core/words";
import type { Dialect, Guard } from "@/lib/dialects/dialect";
import type { Plan, Script } from "@/lib/plans/plan";
import type { RowsGuard } from "@/lib/rehearsal/copied-rows";
import type { HistoryCheck } from "@/lib/sources/history/check";
import { labelOf } from "@/lib/sources/migration";
import { sourceNamed } from "@/lib/sources/sources";

export interface ExplainedGuard extends Guard {
  /** For the comment above it. */
  readonly purpose: string;
}

const VERSIONS_A_LINE = 5;

/** The checks that stop a script before it has changed anything. */
export function guardsOf(dialect: Dialect, plan: Plan, script: Script): ExplainedGuard[] {
  const { stop } = plan.wayBack;
  if (stop && script.steps.length === 0) {
    const otherwise = oneLine(
      `Nothing was changed: this file stops at ${labelOf(stop)} and has nothing to run.`,
    );
    return [{ purpose: "An empty script must not look like one that worked.", holds: "1 = 0", otherwise }];
  }
  return [
    lockGuard(dialect, plan),
    ...(plan.source.isKept ? [] : [historyGuard(dialect, plan, script)]),
    ...(script.checksum ? [schemaGuard(dialect, script.checksum)] : []),
    ...script.assumedEmpty.map(emptyGuard),
    ...(script.copiedRows ?? []).map((copied) => rowsGuard(dialect, copied)),
  ];
}

function lockGuard({ lock }: Dialect, { source }: Plan): ExplainedGuard {
  const [key, tool] =
    "lockKey" in source
      ? [source.lockKey, sourceNamed(source.format).title]
      : [source.lockFactor, source.tool];
  return {
    purpose: `Take the lock that ${tool ?? "Signalbox"} takes to migrate, until this session ends.`,
    holds: lock.take(key),
    otherwise:
      "Nothing was changed: another migration is running on this database. Try again when it has ended.",
  };
}

function historyGuard(
  { quoteText }: Dialect,
  { source, tenants }: Plan,
  { history, historyCheck }: Script,
): ExplainedGuard {
  const byVersion: HistoryCheck = {
    key: "version",
    groups: history.length > 0 ? [{ keys: history.map(quoteText) }] : [],
  };
  const { key, except, groups } = historyCheck ?? byVersion;
  const count = `SELECT count(*) FROM ${source.historyTable}`;
  const total = groups.reduce((sum, { keys }) => sum + keys.length, 0);
  const conditions = [
    `(${count}${except ? ` WHERE NOT (${except})` : ""}) = ${total}`,
    ...groups.map(
      ({ having, keys }) =>
        `(${count} WHERE ${having ? `${having} AND ` : ""}${key} IN (\n${inRows(keys)}\n)) = ${keys.length}`,
    ),
  ];
  return {
    purpose: "Go on only if the history is the one that was planned for.",
    holds: conditions.join(" AND "),
    ifAbsent: {
      table: source.historyTable,
      passes: total === 0,
      isOwn: Boolean(tenants?.sharedSchemas),
    },
    otherwise:
      "Nothing was changed: the migration history here is not the planned one. This file has already run or is for another database. Export it again.",
  };
}

function schemaGuard(
  { catalog, quoteText }: Dialect,
  { value, isWanted }: NonNullable<Script["checksum"]>,
): ExplainedGuard {
  return {
    purpose: `Go on only if the schema is ${isWanted ? "still" : "no longer"} the one that was planned for.`,
    holds: `${catalog.schemaChecksum} ${isWanted ? "=" : "<>"} ${quoteText(value)}`,
    otherwise: isWanted
      ? "Nothing was changed: the schema here is not the planned one. This file has already run or is for another database."
      : "Nothing was changed: the schema here is as it was before upgrade.sql. There is nothing to undo.",
  };
}

function emptyGuard(table: string): ExplainedGuard {
  return {
    purpose: `A migration reads ${table}, and was recorded while it was empty.`,
    holds: `NOT EXISTS (SELECT 1 FROM ${table})`,
    otherwise: oneLine(
      `Nothing was changed: this file is right only while ${table} is empty. Export it again.`,
    ),
  };
}

function rowsGuard({ quoteText }: Dialect, { table, expression, value }: RowsGuard): ExplainedGuard {
  return {
    purpose: `This SQL was recorded from a copy of the rows of ${table}.`,
    holds: `${expression} = ${quoteText(value)}`,
    otherwise: oneLine(
      `Nothing was changed: the rows of ${table} have changed since this file was made. Export it again.`,
    ),
  };
}

function inRows(items: readonly string[]): string {
  const rows: string[] = [];
  for (let at = 0; at < items.length; at += VERSIONS_A_LINE) {
    rows.push(`  ${items.slice(at, at + VERSIONS_A_LINE).join(", ")}`);
  }
  return rows.join(",\n");
}
