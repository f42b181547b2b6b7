import { accessColumns } from "./acl";
import {
  addressOf,
  type Catalog,
  type Found,
  inSchema,
  inSchemaAs,
  type NamedRow,
  standsAlone,
} from "./catalog";
import { settle } from "./settle";

const ROUTINES = `
  SELECT ${addressOf("p")},
         n.nspname AS schema,
         p.proname AS name,
         p.prokind = 'p' AS "isProcedure",
         oidvectortypes(p.proargtypes) AS arguments,
         concat_ws(' ', p.prokind, pg_get_function_identity_arguments(p.oid), pg_get_function_result(p.oid)) AS shape,
         p.pronargdefaults AS defaults,
         pg_get_functiondef(p.oid) AS definition,
         ${accessColumns("p.proowner", "p.proacl", "f")}
  FROM pg_proc p
  ${inSchema("p.pronamespace")}
  WHERE p.prokind <> 'a' AND ${standsAlone("p")}
  ORDER BY n.nspname, p.proname, oidvectortypes(p.proargtypes) COLLATE "C"`;

interface RoutineRow extends NamedRow {
  readonly isProcedure: boolean;
  readonly arguments: string;
  readonly shape: string;
  readonly defaults: number;
  readonly definition: string;
}

export async function readRoutines({ session }: Catalog): Promise<Found[]> {
  const rows = await session.query<RoutineRow>(ROUTINES);
  return rows.map((row) => ({
    ...inSchemaAs("routine", row.isProcedure ? "PROCEDURE" : "FUNCTION", row, `(${row.arguments})`),
    form: "routine",
    create: settle(row.definition).trimEnd(),
    shape: row.shape,
    defaults: row.defaults,
  }));
}
