import type { Session } from "@/lib/connections/session";
import { type Phrase, phrasesOf } from "../reading/phrase";
import { lexerRules } from "./lexer-rules";

// With its files, since a change of type to the same type shows nowhere else.
const RELATION = `
  SELECT concat_ws(' ', oid, relfilenode,
    (SELECT string_agg(concat_ws(' ', attname, atttypid, atttypmod, attnotnull, atthasdef), ',' ORDER BY attnum)
     FROM pg_attribute WHERE attrelid = c.oid),
    (SELECT string_agg(concat_ws(' ', oid, conname, convalidated), ',' ORDER BY oid)
     FROM pg_constraint WHERE conrelid = c.oid),
    (SELECT string_agg(concat_ws(' ', indexrelid, indisvalid), ',' ORDER BY indexrelid)
     FROM pg_index WHERE indrelid = c.oid)) AS trace
  FROM pg_class c
  WHERE oid = to_regclass($1)`;

const ENUM = `
  SELECT string_agg(enumlabel, ',' ORDER BY enumsortorder) AS trace
  FROM pg_enum
  WHERE enumtypid = to_regtype($1)`;

/** Only of the object that the statement names, so that what others do meanwhile is not taken for its effect. */
export async function traceOf(session: Session, sql: string): Promise<string | undefined> {
  const [phrase] = /^(?:CREATE|ALTER|DROP)\b/i.test(sql) ? phrasesOf(sql, lexerRules) : [];
  const named = phrase && subjectOf(phrase)?.without("CONCURRENTLY", "IF EXISTS", "IF NOT EXISTS", "ONLY");
  if (!phrase || !named?.nameAt()) return undefined;
  const tokens = named.tokens.slice(0, named.tokens.length - named.afterName().tokens.length);
  const name = tokens.map(({ text }) => text).join("");
  const [row] = await session.query<{ trace: string | null }>(phrase.after("ALTER TYPE") ? ENUM : RELATION, [
    name,
  ]);
  return row?.trace ?? "absent";
}

/** The phrase from its name on. An ALTER TABLE that this does not show, such as of its owner, can be sent twice. */
function subjectOf(phrase: Phrase): Phrase | undefined {
  const created = phrase.after("CREATE")?.without("UNIQUE", "UNLOGGED");
  if (created) return created.after("INDEX")?.past("ON") ?? created.after("TABLE");
  if (phrase.has("ADD VALUE")) return phrase.after("ALTER TYPE");
  return phrase.has("PARTITION")
    ? undefined
    : (phrase.after("ALTER TABLE") ?? phrase.after("DROP TABLE") ?? phrase.after("DROP INDEX"));
}
