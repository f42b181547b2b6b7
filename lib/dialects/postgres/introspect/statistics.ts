import { addressOf, type Catalog, type Found, inSchema, inSchemaAs, type NamedRow, toParts } from "./catalog";
import { settleTerse } from "./settle";

const STATISTICS = `
  SELECT s.stxrelid AS relation,
         ${addressOf("s")},
         n.nspname AS schema,
         s.stxname AS name,
         pg_get_userbyid(s.stxowner) AS owner,
         nullif(s.stxstattarget, -1) AS target,
         pg_get_statisticsobjdef(s.oid) AS definition
  FROM pg_statistic_ext s
  ${inSchema("s.stxnamespace")}
  ORDER BY n.nspname, s.stxname`;

interface StatisticsRow extends NamedRow {
  readonly relation: number;
  readonly target: number | null;
  readonly definition: string;
}

export async function readStatistics(catalog: Catalog): Promise<Found[]> {
  const rows = await catalog.session.query<StatisticsRow>(STATISTICS);
  return toParts(catalog, rows, (row, table) => {
    const target = { key: "target", set: `SET STATISTICS ${row.target}`, reset: "SET STATISTICS -1" };
    return {
      ...inSchemaAs("statistics", "STATISTICS", row),
      form: "plain",
      parent: table.id,
      create: settleTerse(row.definition),
      settings: row.target === null ? undefined : [target],
    };
  });
}
