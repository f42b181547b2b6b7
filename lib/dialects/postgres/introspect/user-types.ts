import type { Attribute, Plain } from "../ddl/objects";
import { block } from "../ddl/writer";
import { qualifiedName, quoteName } from "../quote";
import { accessColumns } from "./acl";
import { attributesOf } from "./attributes";
import {
  addressOf,
  type Catalog,
  collationName,
  type Found,
  inSchema,
  inSchemaAs,
  type NamedRow,
  relationOf,
  someOf,
  standsAlone,
} from "./catalog";
import { settle } from "./settle";

const types = (major: number) => `
  SELECT ${addressOf("t")},
         n.nspname AS schema,
         t.typname AS name,
         t.typtype AS variety,
         t.typrelid AS relation,
         ARRAY(SELECT enumlabel::text FROM pg_enum WHERE enumtypid = t.oid ORDER BY enumsortorder) AS labels,
         ${attributesOf("t.typrelid")} AS attributes,
         format_type(base.oid, t.typtypmod) AS base,
         ${collationName("coalesce(r.rngcollation, t.typcollation)", "base.typcollation")} AS collation,
         t.typnotnull AS "notNull",
         pg_get_expr(t.typdefaultbin, 0) AS default,
         (
           SELECT format('%s.%I', opcnamespace::regnamespace, opcname)
           FROM pg_opclass
           WHERE oid = r.rngsubopc AND NOT opcdefault
         ) AS "operatorClass",
         nullif(r.rngsubdiff::oid, 0)::regproc::text AS difference,
         ${major >= 14 ? "r.rngmultitypid::regtype::text" : "NULL"} AS multirange,
         ${accessColumns("t.typowner", "t.typacl", "T")}
  FROM pg_type t
  ${inSchema("t.typnamespace")}
  LEFT JOIN pg_range r ON r.rngtypid = t.oid
  LEFT JOIN pg_type base ON base.oid = coalesce(r.rngsubtype, t.typbasetype)
  WHERE t.typtype IN ('e', 'd', 'c', 'r')
    AND coalesce(r.rngcanonical::oid, 0) = 0
    AND ${standsAlone("t")}
  ORDER BY n.nspname, t.typname`;

const DOMAIN_CONSTRAINTS = `
  SELECT ${addressOf("k")},
         n.nspname AS schema,
         t.typname AS domain,
         k.conname AS name,
         pg_get_constraintdef(k.oid) AS definition
  FROM pg_constraint k
  JOIN pg_type t ON t.oid = k.contypid
  ${inSchema("t.typnamespace")}
  WHERE k.contype = 'c' AND ${standsAlone("t")}
  ORDER BY k.conname`;

interface TypeRow extends NamedRow {
  readonly variety: "e" | "d" | "c" | "r";
  readonly relation: number;
  readonly labels: string[];
  readonly attributes: Attribute[];
  /** A domain's type, or a range's subtype. */
  readonly base: string;
  readonly collation: string | null;
  readonly notNull: boolean;
  readonly default: string | null;
  readonly operatorClass: string | null;
  readonly difference: string | null;
  readonly multirange: string | null;
}

interface DomainConstraintRow extends NamedRow {
  readonly domain: string;
  readonly definition: string;
}

export async function readTypes(catalog: Catalog): Promise<Found[]> {
  const [rows, constraints] = await Promise.all([
    catalog.session.query<TypeRow>(types(catalog.major)),
    catalog.session.query<DomainConstraintRow>(DOMAIN_CONSTRAINTS),
  ]);
  return [...rows.map((row) => toType(row, catalog)), ...constraints.map(toDomainConstraint)];
}

function toType(row: TypeRow, { relations }: Catalog): Found {
  const names = inSchemaAs("type", row.variety === "d" ? "DOMAIN" : "TYPE", row);
  switch (row.variety) {
    case "e":
      return { ...names, form: "enum", kind: "enum", labels: row.labels };
    case "c":
      relations.set(row.relation, relationOf(names, row.schema));
      return { ...names, form: "composite", kind: "composite type", attributes: row.attributes };
    case "r":
      return {
        ...names,
        form: "plain",
        kind: "range type",
        create: createRange(names.sqlName, row),
        companions: companionsOf(names.sqlName, row),
      };
    case "d":
      return {
        ...names,
        form: "domain",
        type: row.base,
        collation: row.collation ?? undefined,
        notNull: row.notNull,
        default: row.default ? settle(row.default) : undefined,
      };
  }
}

function createRange(sqlName: string, row: TypeRow): string {
  const usualName = row.name.includes("range")
    ? row.name.replace("range", "multirange")
    : `${row.name}_multirange`;
  const hasOwnName = row.multirange !== qualifiedName(row.schema, usualName);
  const options = someOf([
    `SUBTYPE = ${row.base}`,
    row.operatorClass && `SUBTYPE_OPCLASS = ${row.operatorClass}`,
    row.collation && `COLLATION = ${row.collation}`,
    row.difference && `SUBTYPE_DIFF = ${row.difference}`,
    hasOwnName && row.multirange && `MULTIRANGE_TYPE_NAME = ${row.multirange}`,
  ]);
  return `CREATE TYPE ${sqlName} AS RANGE ${block(options ?? [])}`;
}

/** A range's constructors, and its multirange. */
function companionsOf(range: string, { base, multirange }: TypeRow): Plain["companions"] {
  return someOf([
    { keyword: "FUNCTION", sqlName: `${range}(${base}, ${base})` },
    { keyword: "FUNCTION", sqlName: `${range}(${base}, ${base}, text)` },
    multirange && { keyword: "FUNCTION", sqlName: `${multirange}()` },
    multirange && { keyword: "TYPE", sqlName: multirange },
  ]);
}

function toDomainConstraint(row: DomainConstraintRow): Found {
  const [domain, name] = [qualifiedName(row.schema, row.domain), quoteName(row.name)];
  return {
    form: "plain",
    address: row.address,
    id: `domain constraint:${domain}.${name}`,
    kind: "domain constraint",
    name: `${row.schema}.${row.domain}.${row.name}`,
    bareName: row.name,
    parent: `type:${domain}`,
    keyword: "CONSTRAINT",
    sqlName: `${name} ON DOMAIN ${domain}`,
    create: `ALTER DOMAIN ${domain} ADD CONSTRAINT ${name} ${settle(row.definition)}`,
    drop: `ALTER DOMAIN ${domain} DROP CONSTRAINT ${name}`,
  };
}
