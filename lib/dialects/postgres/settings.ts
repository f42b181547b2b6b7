import { unquote } from "@/lib/core/unquote";
import type { SessionSettings } from "../dialect";
import { quoteName, quoteText } from "./quote";

const CURRENT = `
  SELECT current_setting('search_path') AS "searchPath",
         current_setting('TimeZone') AS "timeZone",
         current_setting('DateStyle') AS "dateStyle",
         current_user AS "user",
         current_user = ANY (current_schemas(false)) AS "hasOwnSchema"`;

interface Current {
  readonly searchPath: string;
  readonly timeZone: string;
  readonly dateStyle: string;
  readonly user: string;
  readonly hasOwnSchema: boolean;
}

export const settings: SessionSettings = {
  searchPath: (schemas) => [`SET search_path = ${schemas.map(quoteName).join(", ") || "''"}`],

  searchFirst(schema) {
    const longer = `${quoteText(`${quoteName(schema)}, `)} || current_setting('search_path')`;
    return [`SELECT set_config('search_path', ${longer}, false)`];
  },

  requireSchema: (schema) => [`SELECT ${quoteText(quoteName(schema))}::regnamespace`],

  variables: ({ variables = {} }) =>
    Object.entries(variables).map(
      ([name, value]) => `SET ${name} = ${value === null ? "DEFAULT" : quoteText(String(value))}`,
    ),

  async capture(session) {
    const [current] = await session.query<Current>(CURRENT);
    if (!current) return [];
    return [
      "SET standard_conforming_strings = on",
      // Queries queue behind a statement that waits for a lock, so it must not wait for long.
      "SET lock_timeout = '10s'",
      `SET TimeZone = ${quoteText(current.timeZone)}`,
      `SET DateStyle = ${quoteText(current.dateStyle)}`,
      ...settings.searchPath(schemasOf(current)),
    ];
  },
};

/** "$user" is spelt out, since someone else may run the bundle. */
function schemasOf({ searchPath, user, hasOwnSchema }: Current): string[] {
  const written = searchPath.match(/"(?:[^"]|"")*"|[^\s,]+/g) ?? [];
  const names = written.map((name) => (name[0] === '"' ? unquote(name) : name.toLowerCase()));
  const own = hasOwnSchema ? [user] : [];
  return names.flatMap((name) => (name === "$user" ? own : [name])).filter(Boolean);
}
