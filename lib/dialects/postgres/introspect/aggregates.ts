import { block } from "../ddl/writer";
import { qualifiedName } from "../quote";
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

const named = (option: string, routine: string) => `'${option} = ' || nullif(${routine}::oid, 0)::regproc`;

const modifies = (option: string, routine: string, letter: string) =>
  `CASE WHEN ${routine}::oid <> 0 AND ${letter} <> CASE a.aggkind WHEN 'n' THEN 'r' ELSE 'w' END THEN
     '${option} = ' || CASE ${letter} WHEN 'r' THEN 'READ_ONLY' WHEN 's' THEN 'SHAREABLE' ELSE 'READ_WRITE' END
   END`;

const AGGREGATES = `
  SELECT ${addressOf("p")},
         n.nspname AS schema,
         p.proname AS name,
         pg_get_function_arguments(p.oid) AS arguments,
         oidvectortypes(p.proargtypes) AS types,
         array_remove(ARRAY[
           ${named("SFUNC", "a.aggtransfn")},
           'STYPE = ' || format_type(a.aggtranstype, NULL),
           'SSPACE = ' || nullif(a.aggtransspace, 0),
           'INITCOND = ' || quote_literal(a.agginitval),
           ${named("FINALFUNC", "a.aggfinalfn")},
           CASE WHEN a.aggfinalextra THEN 'FINALFUNC_EXTRA' END,
           ${modifies("FINALFUNC_MODIFY", "a.aggfinalfn", "a.aggfinalmodify")},
           ${named("COMBINEFUNC", "a.aggcombinefn")},
           ${named("SERIALFUNC", "a.aggserialfn")},
           ${named("DESERIALFUNC", "a.aggdeserialfn")},
           ${named("MSFUNC", "a.aggmtransfn")},
           ${named("MINVFUNC", "a.aggminvtransfn")},
           'MSTYPE = ' || format_type(nullif(a.aggmtranstype, 0), NULL),
           'MSSPACE = ' || nullif(a.aggmtransspace, 0),
           'MINITCOND = ' || quote_literal(a.aggminitval),
           ${named("MFINALFUNC", "a.aggmfinalfn")},
           CASE WHEN a.aggmfinalextra THEN 'MFINALFUNC_EXTRA' END,
           ${modifies("MFINALFUNC_MODIFY", "a.aggmfinalfn", "a.aggmfinalmodify")},
           'SORTOP = OPERATOR(' || o.oprnamespace::regnamespace || '.' || o.oprname || ')',
           CASE WHEN a.aggkind = 'h' THEN 'HYPOTHETICAL' END,
           'PARALLEL = ' || CASE p.proparallel WHEN 's' THEN 'SAFE' WHEN 'r' THEN 'RESTRICTED' END
         ], NULL) AS options,
         ${accessColumns("p.proowner", "p.proacl", "f")}
  FROM pg_aggregate a
  JOIN pg_proc p ON p.oid = a.aggfnoid
  ${inSchema("p.pronamespace")}
  LEFT JOIN pg_operator o ON o.oid = a.aggsortop
  WHERE ${standsAlone("p")}
  ORDER BY n.nspname, p.proname, oidvectortypes(p.proargtypes) COLLATE "C"`;

interface AggregateRow extends NamedRow {
  readonly arguments: string;
  readonly types: string;
  readonly options: string[];
}

export async function readAggregates({ session }: Catalog): Promise<Found[]> {
  const rows = await session.query<AggregateRow>(AGGREGATES);
  return rows.map((row) => {
    const signature = `${qualifiedName(row.schema, row.name)}(${row.arguments || "*"})`;
    return {
      ...inSchemaAs("routine", "AGGREGATE", row, `(${row.types || "*"})`),
      form: "plain",
      create: `CREATE AGGREGATE ${signature} ${block(row.options)}`,
    };
  });
}
