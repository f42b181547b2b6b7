import type { Target } from "@/lib/config/project";
import type { ForEachDialect } from "@/lib/core/dialect-name";
import type { Dialect, ToolKey } from "@/lib/dialects/dialect";
import { historyNameOf, historySchemaOf } from "../history/read";
import { history } from "./history";

/** `Flyway` in ASCII, as a number. */
const BASE = 77_431_708_279_161;

/** Flyway's key has Java's hash of the history table's quoted name in it. */
const KEY: ForEachDialect<(target: Target, dialect: Dialect, table: string) => string> = {
  postgres(target, { quoteText }, table) {
    const named = historySchemaOf(history, target);
    const schema = named ? quoteText(named) : "current_schema()";
    const tail = quoteText(`"."${table.replaceAll('"', '""')}"`);
    return `${BASE} + (
    WITH RECURSIVE name(text) AS (SELECT '"' || replace(${schema}, '"', '""') || ${tail}),
    hash(position, value) AS (
      SELECT 0, 0::bigint
      UNION ALL
      SELECT position + 1, (value * 31 + ascii(substr(text, position + 1, 1))) % 4294967296
      FROM hash, name WHERE position < length(text)
    )
    SELECT value::bit(32)::int FROM hash ORDER BY position DESC LIMIT 1
  )`;
  },
  // MySQL 5.7 has no recursive query, so this one is of the target's own database, wherever it is run.
  mysql: ({ address }, { quoteName, quoteText }, table) =>
    quoteText(`Flyway-${javaHashOf(`${quoteName(address.database)}.${quoteName(table)}`)}`),
};

export function lockOf(target: Target, dialect: Dialect): ToolKey {
  return { expressions: [KEY[dialect.name](target, dialect, historyNameOf(history, target.database))] };
}

function javaHashOf(text: string): number {
  return text.split("").reduce((hash, unit) => (Math.imul(hash, 31) + unit.charCodeAt(0)) | 0, 0);
}
