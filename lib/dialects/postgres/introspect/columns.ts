import { columnId } from "../ddl/objects";
import { quoteName } from "../quote";
import { queryAsJson, queryColumnar } from "./bulk";
import { addressOf, type Catalog, FIRST_USER_OID, type Found, type Relation, someOf } from "./catalog";
import { type ColumnDetails, readColumnDetails } from "./column-details";
import { settle } from "./settle";

const COLUMNS = `
  SELECT a.attrelid::bigint AS relation,
         a.attnum AS number,
         a.attname AS name,
         format_type(a.atttypid, a.atttypmod) AS type,
         a.attnotnull AS "notNull"
  FROM pg_attribute a
  JOIN pg_class c ON c.oid = a.attrelid AND c.relkind IN ('r', 'p', 'f', 'v', 'm', 'c')
  WHERE a.attrelid >= ${FIRST_USER_OID} AND a.attnum > 0 AND NOT a.attisdropped`;

// Naming the table makes the server open it, which only an expression over columns needs.
const EXPRESSIONS = `
  SELECT d.adrelid::bigint AS relation,
         d.adnum AS number,
         ${addressOf("d")},
         pg_get_expr(d.adbin, CASE WHEN d.adbin::text LIKE '%{VAR %' THEN d.adrelid ELSE 0 END) AS sql
  FROM pg_attrdef d`;

/** The type at the bottom of each domain and each array of a domain. */
const BASE_TYPES = `
  WITH RECURSIVE beneath(domain, type, modifier, brackets) AS (
    SELECT t.oid, d.typbasetype, d.typtypmod, CASE WHEN t.oid = d.typarray THEN '[]' ELSE '' END
    FROM pg_type d
    CROSS JOIN LATERAL (VALUES (d.oid), (d.typarray)) t(oid)
    WHERE d.typtype = 'd'
    UNION ALL
    SELECT b.domain, d.typbasetype, d.typtypmod, b.brackets
    FROM beneath b
    JOIN pg_type d ON d.oid = b.type AND d.typtype = 'd'
  )
  SELECT format_type(b.domain, NULL) AS domain, format_type(b.type, b.modifier) || b.brackets AS type
  FROM beneath b
  JOIN pg_type t ON t.oid = b.type AND t.typtype <> 'd'`;

interface ColumnRow {
  readonly relation: number;
  readonly number: number;
  readonly name: string;
  readonly type: string;
  readonly notNull: boolean;
}

const FIELDS = ["relation", "number", "name", "type", "notNull"] as const;

/** A default, or the expression of a generated column. */
interface ExpressionRow {
  readonly relation: number;
  readonly number: number;
  readonly address: string;
  readonly sql: string;
}

interface Facts {
  readonly details: Partial<ColumnDetails>;
  readonly expression?: ExpressionRow;
  readonly baseType?: string;
}

const USUAL = {};

export async function readColumns(catalog: Catalog): Promise<Found[]> {
  const { session, relations } = catalog;
  const [domains, expressionRows, detailRows, rows] = await Promise.all([
    session.query<{ domain: string; type: string }>(BASE_TYPES),
    queryAsJson<ExpressionRow>(session, EXPRESSIONS),
    readColumnDetails(catalog),
    readColumnRows(catalog),
  ]);
  const baseTypes = new Map(domains.map(({ domain, type }) => [domain, type]));
  const [expressions, details] = [byColumn(expressionRows), byColumn(detailRows)];

  for (const row of rows) {
    const relation = relations.get(row.relation);
    if (!relation) continue;
    relation.columns[row.number] = (relation.isTable ? toColumn : toNote)(row, relation, {
      details: details.get(row.relation)?.[row.number] ?? USUAL,
      expression: expressions.get(row.relation)?.[row.number],
      baseType: baseTypes.get(row.type),
    });
  }
  return inOrder(relations.values());
}

/** Their numbers have put the columns in order, which spares the server a sort. A dropped one leaves a gap. */
function inOrder(relations: Iterable<Relation>): Found[] {
  const found: Found[] = [];
  for (const { columns } of relations) {
    for (const column of columns) if (column) found.push(column);
  }
  return found;
}

async function readColumnRows({ session }: Catalog): Promise<ColumnRow[]> {
  const all = await queryColumnar<ColumnRow>(session, COLUMNS, FIELDS);
  return all.relation.map((relation, at) => ({
    relation,
    number: all.number[at] ?? 0,
    name: all.name[at] ?? "",
    type: all.type[at] ?? "",
    notNull: all.notNull[at] ?? false,
  }));
}

/** By the table's oid, and then by the column's number. */
function byColumn<Row extends { relation: number; number: number }>(
  rows: readonly Row[],
): Map<number, Row[]> {
  const tables = new Map<number, Row[]>();
  for (const row of rows) {
    const columns = tables.get(row.relation) ?? [];
    columns[row.number] = row;
    tables.set(row.relation, columns);
  }
  return tables;
}

function toColumn(row: ColumnRow, table: Relation, { details, expression, baseType }: Facts): Found {
  const sqlName = `${table.sqlName}.${quoteName(row.name)}`;
  const sql = expression && settle(expression.sql);
  return {
    form: "column",
    id: columnId(sqlName),
    kind: "column",
    name: `${table.name}.${row.name}`,
    bareName: row.name,
    parent: table.id,
    table: table.sqlName,
    keyword: "COLUMN",
    sqlName,
    type: row.type,
    baseType,
    collation: details.collation,
    notNull: row.notNull,
    notNullName: details.notNullName,
    default: details.generated ? undefined : sql,
    defaultAddress: details.generated ? undefined : expression?.address,
    generated: sql && details.generated ? { sql, stored: details.generated === "s" } : undefined,
    local: !details.inherited,
    inPartitionKey: details.inPartitionKey === true,
    settings: details.settings,
    privileges: details.privileges,
    // An object that gains fields later is much slower to work with.
    definition: undefined,
    dependsOn: undefined,
    uses: undefined,
  };
}

function toNote(row: ColumnRow, relation: Relation, { details, expression }: Facts): Found {
  const sqlName = `${relation.sqlName}.${quoteName(row.name)}`;
  const initial = expression && {
    key: "default",
    set: `SET DEFAULT ${settle(expression.sql)}`,
    reset: "DROP DEFAULT",
  };
  return {
    form: "column note",
    id: `column note:${sqlName}`,
    kind: "column",
    name: `${relation.name}.${row.name}`,
    bareName: row.name,
    parent: relation.id,
    table: relation.sqlName,
    keyword: "COLUMN",
    sqlName,
    defaultAddress: expression?.address,
    settings: someOf([initial, ...(details.settings ?? [])]),
    privileges: details.privileges,
  };
}
