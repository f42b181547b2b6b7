import type { Phrase, SqlName } from "./phrase";
import type { Renaming } from "./table-ddl";

/** By RENAME TO or SET SCHEMA. */
export function sequenceRenamed(phrase: Phrase): Renaming[] {
  return renamed(phrase.after("ALTER SEQUENCE")?.without("IF EXISTS"));
}

export function schemaRenamed(phrase: Phrase): Renaming[] {
  return renamed(phrase.after("ALTER SCHEMA"));
}

function renamed(subject: Phrase | undefined): Renaming[] {
  const [from, action] = [subject?.nameAt(), subject?.afterName()];
  const schema = action?.after("SET SCHEMA")?.nameAt();
  const to = from && schema ? { ...from, qualifier: schema.bare } : action?.after("RENAME TO")?.nameAt();
  return from && to ? [{ from, to }] : [];
}

/** Of an enum. */
export function labelRenamed(phrase: Phrase): { type: SqlName; from: string; to: string }[] {
  const subject = phrase.after("ALTER TYPE");
  const [type, labels] = [subject?.nameAt(), subject?.afterName().after("RENAME VALUE")];
  const [from, to] = [labels?.textAt(0), labels?.textAt(2)];
  return type && from !== undefined && to !== undefined ? [{ type, from, to }] : [];
}
