import { block } from "../ddl/writer";
import { quoteName } from "../quote";
import {
  addressOf,
  type Catalog,
  type Found,
  inSchema,
  inSchemaAs,
  type NamedRow,
  standsAlone,
} from "./catalog";

const partner = (option: string, operator: string) => `(
  SELECT format('${option} = OPERATOR(%s.%s)', oprnamespace::regnamespace, oprname)
  FROM pg_operator
  WHERE oid = ${operator}
)`;

// An operator with no function is a shell that another's COMMUTATOR or NEGATOR has left.
const OPERATORS = `
  SELECT ${addressOf("o")},
         n.nspname AS schema,
         o.oprname AS name,
         pg_get_userbyid(o.oprowner) AS owner,
         concat_ws(', ',
           coalesce(format_type(nullif(o.oprleft, 0), NULL), 'NONE'),
           coalesce(format_type(nullif(o.oprright, 0), NULL), 'NONE')
         ) AS operands,
         array_remove(ARRAY[
           'FUNCTION = ' || o.oprcode,
           'LEFTARG = ' || format_type(nullif(o.oprleft, 0), NULL),
           'RIGHTARG = ' || format_type(nullif(o.oprright, 0), NULL),
           ${partner("COMMUTATOR", "o.oprcom")},
           ${partner("NEGATOR", "o.oprnegate")},
           'RESTRICT = ' || nullif(o.oprrest::oid, 0)::regproc,
           'JOIN = ' || nullif(o.oprjoin::oid, 0)::regproc,
           CASE WHEN o.oprcanhash THEN 'HASHES' END,
           CASE WHEN o.oprcanmerge THEN 'MERGES' END
         ], NULL) AS options
  FROM pg_operator o
  ${inSchema("o.oprnamespace")}
  WHERE o.oprcode::oid <> 0 AND ${standsAlone("o")}
  ORDER BY n.nspname, o.oprname, o.oid::regoperator::text COLLATE "C"`;

interface OperatorRow extends NamedRow {
  readonly operands: string;
  readonly options: string[];
}

export async function readOperators({ session }: Catalog): Promise<Found[]> {
  const rows = await session.query<OperatorRow>(OPERATORS);
  return rows.map((row) => {
    const symbol = `${quoteName(row.schema)}.${row.name}`;
    const sqlName = `${symbol}(${row.operands})`;
    return {
      ...inSchemaAs("operator", "OPERATOR", row, `(${row.operands})`),
      form: "plain",
      id: `operator:${sqlName}`,
      sqlName,
      create: `CREATE OPERATOR ${symbol} ${block(row.options)}`,
    };
  });
}
