import { NAME, QUOTED, replaceUnquoted, TEXT, unquoteName } from "./syntax";

/** A table in the words of SHOW CREATE TABLE, cut into its clauses. */
export interface TableText {
  readonly name: string;
  /** One for each column, index and constraint. */
  readonly clauses: readonly string[];
  /** What follows the closing parenthesis, up to the partitioning. */
  readonly options: string;
  readonly partitioning?: string;
}

const LINE = new RegExp(`(?:${QUOTED}|[^\\n\`']+)+`, "gs");
const OPTION = new RegExp(`(${NAME}|(?:DATA |INDEX )?\\w+)=(${TEXT}|"[^"]*"|\\([^)]*\\)|[^\\s*]+)`, "gs");

export function cutUp(name: string, sql: string): TableText {
  const lines = sql.match(LINE) ?? [];
  const closing = lines.findIndex((line) => line.startsWith(")"));
  const clauses = lines.slice(1, closing).map((line) => line.trim().replace(/,$/, ""));
  const rest = lines.slice(closing + 1).join("\n");
  return { name, clauses, options: lines[closing]?.slice(1) ?? "", partitioning: partitioningOf(rest) };
}

/** Each partition repeats the table's engine, and MySQL wraps the whole in a versioned comment. */
function partitioningOf(sql: string): string | undefined {
  return replaceUnquoted(sql, / ENGINE = \w+|\/\*!\d+ | ?\*\//, "").trim() || undefined;
}

/** Options by name. Those that an engine defines are printed in backticks, and in the case they were given. */
export function parseOptions(sql: string): Record<string, string> {
  const options = [...sql.matchAll(OPTION)].map(([, name = "", value = ""]) => [
    name.startsWith("`") ? `\`${unquoteName(name)}\`` : name.toUpperCase(),
    value,
  ]);
  return Object.fromEntries(options);
}
