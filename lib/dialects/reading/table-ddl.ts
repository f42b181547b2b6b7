import type { Phrase, SqlName } from "./phrase";

/** A table that dynamic SQL names only when it runs is undefined. */
type MaybeName = SqlName | undefined;

export interface AlterTable {
  readonly table: MaybeName;
  /** Such as `DROP COLUMN total`. */
  readonly actions: readonly Phrase[];
}

export function readAlterTable(phrase: Phrase): AlterTable | undefined {
  const rest = phrase
    .after("ALTER")
    ?.without("ONLINE", "IGNORE")
    .after("TABLE")
    ?.without("IF EXISTS", "ONLY");
  if (!rest) return undefined;
  // format() writes %I where the name goes.
  const actions = rest.without("%").afterName().without("*").items();
  return { table: rest.nameAt(), actions };
}

export function tablesDropped(phrase: Phrase): MaybeName[] {
  const rest = phrase.after("DROP TABLE") ?? phrase.after("DROP TABLES");
  return (
    rest
      ?.without("IF EXISTS")
      .items()
      .map((item) => item.nameAt()) ?? []
  );
}

export function tableCreated(phrase: Phrase): MaybeName {
  const into = phrase.after("SELECT") ? phrase.words.indexOf("INTO") : -1;
  if (into >= 0)
    return phrase
      .from(into + 1)
      .without("TEMP", "TEMPORARY", "UNLOGGED", "TABLE")
      .nameAt();

  const qualities = ["OR REPLACE", "GLOBAL", "TEMP", "TEMPORARY", "UNLOGGED", "MATERIALIZED", "RECURSIVE"];
  const rest = phrase.after("CREATE")?.without(...qualities);
  return (rest?.after("TABLE") ?? rest?.after("VIEW"))?.without("IF NOT EXISTS").nameAt();
}

export interface Renaming {
  readonly from: SqlName;
  readonly to: SqlName;
}

export function tablesRenamed(phrase: Phrase): Renaming[] {
  const listed = phrase.after("RENAME TABLE")?.items() ?? [];
  const pairs = listed.map((item) => [item.nameAt(), item.afterName().after("TO")?.nameAt()]);
  const alter = readAlterTable(phrase);
  for (const action of alter?.actions ?? []) {
    const rest = action.after("RENAME")?.without("TO", "AS");
    // Anything after the name means that a column, an index or a constraint is being renamed.
    if (rest?.afterName().tokens.length === 0) pairs.push([alter?.table, rest.nameAt()]);
    const schema = action.after("SET SCHEMA")?.nameAt();
    if (schema && alter?.table) pairs.push([alter.table, { ...alter.table, qualifier: schema.bare }]);
  }
  return pairs.flatMap(([from, to]) => (from && to ? [{ from, to }] : []));
}
