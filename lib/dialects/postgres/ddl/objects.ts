import type { SchemaObject, Snapshot } from "@/lib/schema/snapshot";

export interface PostgresSnapshot extends Snapshot<PostgresObject> {
  /** The role that read it, and so the likeliest to run the statements. */
  readonly reader: string;
}

/** `kind` is for people. `form` says which fields an object has, and which writer makes its DDL. */
export type PostgresObject =
  | Plain
  | Extension
  | Table
  | Column
  | ColumnNote
  | Constraint
  | Index
  | Sequence
  | Identity
  | Enum
  | Domain
  | Composite
  | View
  | Routine
  | DefaultPrivileges;

/** What a migration orders: the objects, and those of their clauses that come and go on their own. */
export type Node = PostgresObject | Default | Link;

interface Common extends SchemaObject {
  /** The word for it in COMMENT ON, DROP and ALTER. */
  readonly keyword: string;
  /** What follows the keyword there: `public.orders`, `public.total(integer)`, `audit ON public.orders`. */
  readonly sqlName: string;
  readonly comment?: string;
  readonly owner?: string;
  readonly privileges?: Privileges;
  readonly settings?: readonly Setting[];
}

interface TablePart extends Common {
  readonly parent: string;
  /** The SQL name of its table. */
  readonly table: string;
}

/** A property that is not at its default, as clauses of ALTER. */
export interface Setting {
  readonly key: string;
  readonly set: string;
  readonly reset: string;
  /** Where going from one value to another takes other words than `set`. */
  readonly change?: string;
  /** An option of a foreign table, a server or a wrapper, as CREATE takes it. */
  readonly initial?: string;
  /** The clauses belong to ALTER TABLE, and not to the ALTER of the object itself. */
  readonly onTable?: boolean;
}

/** How an object's privileges differ from those that a new one has. */
export interface Privileges {
  readonly granted: readonly Privilege[];
  readonly revoked: readonly Privilege[];
}

export interface Privilege {
  /** A quoted role or PUBLIC. The object's owner, whoever that is, has no name here. */
  readonly grantee?: string;
  readonly action: string;
  readonly grantable: boolean;
  /** A role other than the owner gave it, so the owner's REVOKE does not reach it. */
  readonly delegated?: boolean;
}

/** An object that one statement creates, and that is made again when that statement changes. */
export interface Plain extends Common {
  readonly form: "plain";
  readonly create: string;
  /** Where DROP, its keyword and its name will not do. */
  readonly drop?: string;
  readonly table?: string;
  /** Objects that the server makes along with it, and whose names a successor needs too. */
  readonly companions?: readonly Pick<Common, "keyword" | "sqlName">[];
}

export interface Extension extends Common {
  readonly form: "extension";
  readonly schema: string;
  readonly version: string;
  /** The version must be asked for by name: it can be installed, but is not the server's default. */
  readonly pinned: boolean;
  readonly relocatable: boolean;
  /** It has tables that users fill, as pg_cron has its jobs. */
  readonly holdsRows: boolean;
  /** Its control file leaves the choice of schema to CREATE EXTENSION. */
  readonly placeable: boolean;
  /** The unqualified names of the types, functions, operators and so on that it brings. */
  readonly members: readonly string[];
}

export interface Table extends Common {
  readonly form: "table";
  readonly schema: string;
  readonly unlogged: boolean;
  readonly accessMethod?: string;
  /** Storage parameters, each as `name='value'`. */
  readonly options: readonly string[];
  /** What follows PARTITION BY. */
  readonly partitionKey?: string;
  /** What follows PARTITION OF and the parent's name. */
  readonly bound?: string;
  /** The SQL names of the tables that it inherits from, or is a partition of. */
  readonly parents: readonly string[];
  readonly ofType?: string;
  readonly server?: string;
  /** The publications that name it. They are not compared, but a table that is made again leaves them. */
  readonly publications?: readonly string[];
}

export interface Column extends TablePart {
  readonly form: "column";
  readonly type: string;
  /** The type beneath all domains, where the column has one. */
  readonly baseType?: string;
  readonly collation?: string;
  readonly notNull: boolean;
  /** From PostgreSQL 18, and only where someone chose the name. */
  readonly notNullName?: string;
  readonly default?: string;
  readonly generated?: { readonly sql: string; readonly stored: boolean };
  /** The table declares it, as opposed to only inheriting it. */
  readonly local: boolean;
  readonly inPartitionKey: boolean;
}

/** The comment, privileges and settings of a column of a view or a composite type. */
export interface ColumnNote extends TablePart {
  readonly form: "column note";
}

export interface Constraint extends TablePart {
  readonly form: "constraint";
  readonly kind: "primary key" | "unique constraint" | "exclusion constraint" | "check" | "foreign key";
  /** What follows its name, without NOT VALID. */
  readonly body: string;
  readonly validated: boolean;
  readonly inherited: boolean;
  readonly local: boolean;
  readonly columns: readonly string[];
  /** The id of the table that a foreign key points to. */
  readonly references?: string;
  /** The SQL name of the index that enforces it. */
  readonly index?: string;
  /** The id of the partitioned table's constraint or index that this one is a share of. */
  readonly attachedTo?: string;
}

export interface Index extends TablePart {
  readonly form: "index";
  readonly unique: boolean;
  /** From USING onwards. */
  readonly body: string;
  readonly partitioned: boolean;
  /** A concurrent build failed, and left it unusable. */
  readonly invalid: boolean;
  readonly attachedTo?: string;
}

/** The numbers are text, since they may not fit a JavaScript number. */
export interface Counter {
  readonly type: string;
  readonly start: string;
  readonly increment: string;
  readonly min: string;
  readonly max: string;
  readonly cache: string;
  readonly cycle: boolean;
}

export interface Sequence extends Common {
  readonly form: "sequence";
  readonly counter: Counter;
  /** The SQL name of the column that takes it along when dropped. */
  readonly ownedBy?: string;
}

/** An identity column's sequence. It is known by its column, and `sqlName` is the sequence's. */
export interface Identity extends TablePart {
  readonly form: "identity";
  readonly counter: Counter;
  readonly column: string;
  readonly generation: "ALWAYS" | "BY DEFAULT";
}

export interface Enum extends Common {
  readonly form: "enum";
  readonly labels: readonly string[];
}

export interface Domain extends Common {
  readonly form: "domain";
  readonly type: string;
  readonly collation?: string;
  readonly notNull: boolean;
  readonly default?: string;
}

export interface Attribute {
  readonly name: string;
  /** With its COLLATE clause, if it has one. */
  readonly type: string;
}

export interface Composite extends Common {
  readonly form: "composite";
  readonly attributes: readonly Attribute[];
}

export interface View extends Common {
  readonly form: "view";
  readonly kind: "view" | "materialized view";
  readonly query: string;
  readonly options: readonly string[];
  readonly accessMethod?: string;
  readonly attributes: readonly Attribute[];
  readonly populated: boolean;
}

export interface Routine extends Common {
  readonly form: "routine";
  /** A whole CREATE OR REPLACE statement. */
  readonly create: string;
  /** The parameters' names and modes and the result, none of which a replacement may change. */
  readonly shape: string;
  readonly defaults: number;
}

export interface DefaultPrivileges extends Common {
  readonly form: "default privileges";
  readonly role: string;
  readonly schema?: string;
  /** TABLES, SEQUENCES and so on. */
  readonly on: string;
  readonly given: Privileges;
}

/** The default of a column or a domain. */
export interface Default extends Common {
  readonly form: "default";
  /** The id of that column or domain. */
  readonly of: string;
  readonly sql: string;
}

/** A table's tie to a table that it inherits from, or is a partition of. */
export interface Link extends TablePart {
  readonly form: "link";
  /** The SQL name of that table. */
  readonly ancestor: string;
  readonly bound?: string;
}

export function tableId(sqlName: string): string {
  return `table:${sqlName}`;
}

export function columnId(sqlName: string): string {
  return `column:${sqlName}`;
}

export function typeId(sqlName: string): string {
  return `type:${sqlName}`;
}

export function schemaId(sqlName: string): string {
  return `schema:${sqlName}`;
}
