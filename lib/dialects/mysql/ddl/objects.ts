import type { SchemaObject, Snapshot } from "@/lib/schema/snapshot";
import { quoteName } from "../quote";

export interface MysqlSnapshot extends Snapshot<MysqlObject> {
  /** The account that read it, written as a definer is. */
  readonly reader: string;
}

/** `kind` is for people. `form` says which fields an object has. */
export type MysqlObject = Table | Column | Index | ForeignKey | Check | Sequence | Program;

export interface Collation {
  readonly charset: string;
  readonly name: string;
}

export interface Table extends SchemaObject {
  readonly form: "table";
  /** The names of its columns, in order. */
  readonly columns: readonly string[];
  readonly collation: Collation;
  /** Values as SQL, by the option's name: ENGINE, ROW_FORMAT, COMMENT and so on. */
  readonly options: Readonly<Record<string, string>>;
  readonly versioned: boolean;
  /** From PARTITION BY onwards. */
  readonly partitioning?: string;
}

interface TablePart extends SchemaObject {
  readonly parent: string;
}

export interface Column extends TablePart {
  readonly form: "column";
  readonly type: string;
  /** Present on every column of text, even where it is the table's. */
  readonly collation?: Collation;
  /** All that follows the type and the collation. */
  readonly attributes: string;
  readonly nullable: boolean;
  readonly generated?: "virtual" | "stored";
}

/** Its definition is its clause in CREATE TABLE, as are those of foreign keys and checks. */
export interface Index extends TablePart {
  readonly form: "index";
  readonly columns: readonly string[];
}

export interface ForeignKey extends TablePart {
  readonly form: "foreign key";
  readonly columns: readonly string[];
  /** None for a table of another database. */
  readonly references?: { readonly table: string; readonly columns: readonly string[] };
}

/** A check, or one of MariaDB's periods. */
export interface Check extends TablePart {
  readonly form: "check";
  readonly kind: "check" | "period";
}

export interface Sequence extends SchemaObject {
  readonly form: "sequence";
  /** The clauses that ALTER SEQUENCE takes too. */
  readonly counter: string;
  readonly options: Readonly<Record<string, string>>;
}

/** A view, routine, trigger or event: text that the server stores and gives back. */
export interface Program extends SchemaObject {
  readonly form: "program";
  readonly kind: "view" | "function" | "procedure" | "trigger" | "event";
  /** What stands between CREATE and the definer. */
  readonly algorithm?: string;
  readonly definer?: string;
  /** What follows the definer. */
  readonly text: string;
  /** The session settings that it remembers from its creation, as SQL values by name. */
  readonly settings: Readonly<Record<string, string>>;
  /** Triggers that fire at the same moment share this, and fire in the order of their creation. */
  readonly moment?: string;
  readonly columns?: readonly { readonly name: string; readonly type: string; readonly nullable: boolean }[];
}

export function tableId(name: string): string {
  return `table:${quoteName(name)}`;
}

/** The names of columns, indexes and constraints are the same in any case. */
export function partId(form: string, table: string, name: string): string {
  return `${form}:${quoteName(table)}.${quoteName(name.toLowerCase())}`;
}
