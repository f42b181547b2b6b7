import type { Extensions } from "../dialect";
import { endOf, tokenize } from "../lexer";
import { Phrase } from "../reading/phrase";
import { lexerRules } from "./lexer-rules";
import { quoteName, quoteText } from "./quote";

/** Their control files name their schema, and the server allows no other. */
const FIXED = `
  SELECT DISTINCT name
  FROM pg_available_extension_versions
  WHERE schema IS NOT NULL`;

export const extensions: Extensions = {
  reachIn(schema) {
    const longer = `current_setting('search_path') || ${quoteText(`, ${quoteName(schema)}`)}`;
    return [`SELECT set_config('search_path', ${longer}, false)`];
  },
  createSchema: (schema) => [`CREATE SCHEMA IF NOT EXISTS ${quoteName(schema)}`],
  async placeIn(session, schema) {
    const rows = await session.query<{ name: string }>(FIXED);
    const fixed = new Set(rows.map(({ name }) => name));
    return (sql) => place(sql, schema, fixed);
  },
};

function place(sql: string, schema: string, fixed: ReadonlySet<string>): string {
  if (!/^\s*CREATE\b.*\bEXTENSION\b/is.test(sql.slice(0, 200))) return sql;
  const named = new Phrase(tokenize(sql, lexerRules)).after("CREATE EXTENSION")?.without("IF NOT EXISTS");
  const last = named?.tokens.at(-1);
  if (!named || !last || fixed.has(named.nameAt()?.bare ?? "")) return sql;

  const clause = named.words.indexOf("SCHEMA", 1);
  const written = clause > 0 ? named.tokens[clause + 1] : undefined;
  if (!written) return `${sql.slice(0, endOf(last))} SCHEMA ${quoteName(schema)}`;
  if (named.nameAt(clause + 1)?.bare === schema) return sql;
  return sql.slice(0, written.start) + quoteName(schema) + sql.slice(endOf(written));
}
