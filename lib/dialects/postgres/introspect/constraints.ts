import type { Constraint } from "../ddl/objects";
import { withOptions } from "../ddl/writer";
import { qualifiedName } from "../quote";
import { queryAsJson } from "./bulk";
import {
  addressOf,
  type Catalog,
  FIRST_USER_OID,
  type Found,
  onTableAs,
  type Relation,
  someOf,
  storageOptions,
  toParts,
} from "./catalog";
import { INDEX_USE, type IndexUse, usesOf, wholeOf } from "./indexes";
import { settle } from "./settle";

// A foreign key with a parent is the server's own copy, for one partition, of a key that is read here.
const CONSTRAINTS = `
  SELECT k.conrelid::bigint AS relation,
         ${addressOf("k")},
         k.conname AS name,
         k.contype AS type,
         pg_get_constraintdef(k.oid) AS definition,
         k.convalidated AS validated,
         k.coninhcount > 0 AS inherited,
         k.conislocal AS local,
         k.confrelid::bigint AS referenced,
         k.conkey AS columns,
         CASE WHEN k.contype <> 'x' THEN c.reloptions END AS options,
         ${INDEX_USE}
  FROM pg_constraint k
  LEFT JOIN pg_index x ON x.indexrelid = k.conindid AND k.contype <> 'f'
  LEFT JOIN pg_class c ON c.oid = x.indexrelid
  WHERE k.conrelid >= ${FIRST_USER_OID}
    AND (k.contype IN ('p', 'u', 'x', 'c') OR k.contype = 'f' AND k.conparentid = 0)
  ORDER BY k.conname`;

const KINDS = {
  p: "primary key",
  u: "unique constraint",
  x: "exclusion constraint",
  c: "check",
  f: "foreign key",
} as const satisfies Record<string, Constraint["kind"]>;

interface ConstraintRow extends IndexUse {
  readonly relation: number;
  readonly address: string;
  readonly name: string;
  readonly type: keyof typeof KINDS;
  readonly definition: string;
  readonly validated: boolean;
  readonly inherited: boolean;
  readonly local: boolean;
  readonly referenced: number;
  readonly columns: number[] | null;
  readonly options: string[] | null;
}

export async function readConstraints(catalog: Catalog): Promise<Found[]> {
  const rows = await queryAsJson<ConstraintRow>(catalog.session, CONSTRAINTS);
  return toParts(catalog, rows, (row, table) => toConstraint(row, table, catalog));
}

function toConstraint(row: ConstraintRow, table: Relation, catalog: Catalog): Found {
  const isCheck = row.type === "c";
  const body = bodyOf(row);
  // Not a spread, which is slow enough to show on thousands of tables.
  return Object.assign(onTableAs("CONSTRAINT", table, row), {
    form: "constraint" as const,
    kind: KINDS[row.type],
    body,
    // Whether a handed-down check is valid follows from its parent's, and from when the child was made.
    validated: row.validated || (isCheck && !row.local) || body.endsWith(" NOT ENFORCED"),
    inherited: isCheck && row.inherited,
    local: !isCheck || row.local,
    columns: (row.columns ?? []).flatMap((number) => table.columns[number]?.bareName ?? []),
    references: catalog.relations.get(row.referenced)?.id,
    index: isCheck || row.type === "f" ? undefined : qualifiedName(table.schema, row.name),
    attachedTo: wholeOf(row, catalog),
    settings: someOf(usesOf(row, row.name)),
  });
}

/** pg_get_constraintdef leaves out the storage parameters of a key's index. */
function bodyOf({ definition, options }: ConstraintRow): string {
  const body = settle(definition).replace(/ NOT VALID$/, "");
  const parameters = withOptions(storageOptions(options));
  return parameters ? body.replace(/( DEFERRABLE[A-Z ]*)?$/, (rest) => ` ${parameters}${rest}`) : body;
}
