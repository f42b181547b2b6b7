import type { DialectName } from "@/lib/core/dialect-name";

const SUPPORTED: readonly [RegExp, DialectName][] = [
  [/^(?:postgres(?:ql)?|postgis|pgx5?|pg)$/, "postgres"],
  [/^(?:mysql2?|mariadb|trilogy)$/, "mysql"],
];

const UNSUPPORTED: readonly [RegExp, string][] = [
  [/^(?:sqlite3?|file|turso|libsql|better-sqlite|d1(?:-http)?)$/, "SQLite"],
  [/^(?:sqlserver|mssql|azuresql|jtds)$/, "SQL Server"],
  [/^oracle(?:_enhanced)?$/, "Oracle"],
  [/^(?:cockroach(?:db)?|crdb-postgres)$/, "CockroachDB"],
  [/^mongo(?:db)?(?:\+srv)?$/, "MongoDB"],
  [/^clickhouse(?:\+https?)?$/, "ClickHouse"],
  [/^h2$/, "H2"],
  [/^hsqldb$/, "HSQLDB"],
  [/^derby$/, "Derby"],
  [/^db2$/, "Db2"],
  [/^duckdb$/, "DuckDB"],
  [/^cassandra$/, "Cassandra"],
  [/^(?:cloud)?spanner(?:-postgres)?$/, "Spanner"],
  [/^bigquery$/, "BigQuery"],
  [/^snowflake$/, "Snowflake"],
  [/^redshift$/, "Redshift"],
  [/^singlestore$/, "SingleStore"],
  [/^gel$/, "Gel"],
];

function lookUp<Value>(table: readonly [RegExp, Value][], word = ""): Value | undefined {
  return table.find(([pattern]) => pattern.test(word.toLowerCase()))?.[1];
}

export function dialectOfEngine(word: string | undefined): DialectName | undefined {
  return lookUp(SUPPORTED, word);
}

/** Only a name from the list is ever given back: what stands before a URL's first colon may be a user's. */
export function unsupportedEngine(word: string | undefined): string | undefined {
  return lookUp(UNSUPPORTED, word);
}

export function isEngine(word: string | undefined): boolean {
  return (dialectOfEngine(word) ?? unsupportedEngine(word)) !== undefined;
}

export function engineOfUrl(url: string | undefined): string | undefined {
  const [, scheme] = /^(?:jdbc:)?([\w+-]+):/.exec(url ?? "") ?? [];
  return isEngine(scheme) ? scheme : undefined;
}
