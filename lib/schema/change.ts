import type { NotCompared, SchemaObject } from "./snapshot";

/** One object that differs between two snapshots. */
export type Change<Item extends SchemaObject = SchemaObject> =
  | { readonly action: "add"; readonly to: Item }
  | { readonly action: "drop"; readonly from: Item }
  | { readonly action: "alter"; readonly from: Item; readonly to: Item };

/** One statement of the SQL that turns a schema into another. */
export interface SchemaStatement {
  /** With no closing semicolon and no DELIMITER lines. */
  readonly sql: string;
  /** The id of the object that it acts on. Session settings have none. */
  readonly object?: string;
  /** The data that it destroys, in words: `all rows of public.orders`. */
  readonly destroys?: string;
  /** It must be committed before the statements after it, as a new enum label must. */
  readonly outsideTransaction?: boolean;
  /** What it passes over if the role that runs it lacks the right. Only a portable migration has these. */
  readonly mayLeaveOut?: NotCompared;
}

/** Two objects' names in their snapshots, such as `public.users.mail` and `public.users.email`. */
export interface Rename {
  readonly from: string;
  readonly to: string;
}

/** A label of the enum with this id. */
export interface Relabelling {
  readonly id: string;
  readonly from: string;
  readonly to: string;
}

export interface MigrationOptions {
  /** Drops and adds to carry out as renames. */
  readonly renames?: readonly Rename[];
  /** The ids on each side of objects that are known to be the same, even where another has either name. */
  readonly same?: readonly (readonly [from: string, to: string])[];
  /** Carried out first, in this order. */
  readonly relabellings?: readonly Relabelling[];
  /** The ids of the changed objects to migrate. Their parts, and the changes that they need, come along. */
  readonly only?: readonly string[];
  /** Any owner of a database may run it, as with a dump, so what belongs to another role must not stop it. */
  readonly portable?: boolean;
}

export function subjectOf<Item extends SchemaObject>(change: Change<Item>): Item {
  return change.action === "drop" ? change.from : change.to;
}
