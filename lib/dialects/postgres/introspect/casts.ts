import { clauses } from "../ddl/writer";
import { addressOf, type Catalog, type Found, standsAlone } from "./catalog";

const CASTS = `
  SELECT ${addressOf("c")},
         format('%s AS %s', format_type(c.castsource, NULL), format_type(c.casttarget, NULL)) COLLATE "C" AS name,
         CASE c.castmethod
           WHEN 'f' THEN 'WITH FUNCTION ' || c.castfunc::regprocedure
           WHEN 'i' THEN 'WITH INOUT'
           ELSE 'WITHOUT FUNCTION'
         END AS method,
         CASE c.castcontext WHEN 'a' THEN 'AS ASSIGNMENT' WHEN 'i' THEN 'AS IMPLICIT' ELSE '' END AS context
  FROM pg_cast c
  WHERE ${standsAlone("c")}
  ORDER BY name`;

type CastRow = Readonly<Record<"address" | "name" | "method" | "context", string>>;

export async function readCasts({ session }: Catalog): Promise<Found[]> {
  const rows = await session.query<CastRow>(CASTS);
  return rows.map(({ address, name, method, context }) => ({
    form: "plain",
    address,
    id: `cast:${name}`,
    kind: "cast",
    name,
    bareName: name,
    keyword: "CAST",
    sqlName: `(${name})`,
    create: clauses(`CREATE CAST (${name})`, method, context),
  }));
}
