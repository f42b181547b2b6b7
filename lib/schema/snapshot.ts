import type { DialectName } from "@/lib/core/dialect-name";

export interface ServerVersion {
  readonly flavour: "PostgreSQL" | "MySQL" | "MariaDB";
  /** Such as `15.4` or `10.11.6`. */
  readonly version: string;
}

/** What every object of a schema has, in any dialect. A dialect adds the fields that its DDL needs. */
export interface SchemaObject {
  /** Unique in its snapshot, and the same for the same object in any database. */
  readonly id: string;
  /** As a person says it: `table`, `column`, `materialized view`. */
  readonly kind: string;
  /** As a person reads it: `public.orders`, `public.orders.total`. */
  readonly name: string;
  /** Unqualified and unquoted: `orders`, `total`. */
  readonly bareName: string;
  /** The id of the object that it is a part of, such as a column's table. */
  readonly parent?: string;
  /** Its definition as SQL, for people. It differs whenever the object does. */
  readonly definition: string;
  /** The ids of the objects that it cannot exist without. */
  readonly dependsOn: readonly string[];
  /** The ids of the objects that only a clause of it needs, such as the function in a column's default. */
  readonly uses?: readonly string[];
}

/** An object that exists but that the snapshot cannot model, so that no comparison covers it. */
export interface NotCompared {
  readonly kind: string;
  readonly name: string;
  readonly reason: string;
}

/** A schema read from the catalog, as plain data. */
export interface Snapshot<Item extends SchemaObject = SchemaObject> {
  readonly dialect: DialectName;
  readonly server: ServerVersion;
  readonly objects: readonly Item[];
  readonly notCompared: readonly NotCompared[];
  /** What it was asked to leave out. */
  readonly omissions?: Omissions;
  /** The omitted objects. Nothing compares them, but they are rebuilt when they stand in a change's way. */
  readonly leftOut?: readonly Item[];
}

/** What to leave out of a snapshot. Environments often differ in these on purpose. */
export interface Omissions {
  /** Owners on PostgreSQL, definers on MySQL. */
  readonly owners?: boolean;
  readonly grants?: boolean;
  /** Tables of these names, in any schema, with all their parts. */
  readonly tables?: readonly string[];
  /** Schemas of these names, if they hold nothing else than what is left out. */
  readonly emptySchemas?: readonly string[];
  /** Objects whose name matches one of these, where `*` stands for any text. */
  readonly patterns?: readonly string[];
  /** For a tenant that is a schema: its own, then those that it shares. The database's others are not its affair. */
  readonly tenantPath?: readonly string[];
}
