/** A table or view as the schema browser and the diagram show it, in any dialect. */
export interface TableOutline {
  /** The id of its object in the snapshot. */
  readonly id: string;
  readonly kind: string;
  /** Its object's name in the snapshot, such as `public.orders`. */
  readonly name: string;
  /** Unqualified and unquoted. */
  readonly bareName: string;
  /** Qualified and quoted, to use in SQL. */
  readonly sqlName: string;
  /** False for a view that is not materialized. */
  readonly holdsRows: boolean;
  readonly columns: readonly ColumnOutline[];
  readonly references: readonly Reference[];
}

export interface ColumnOutline {
  readonly name: string;
  readonly type: string;
  readonly nullable: boolean;
  readonly primaryKey: boolean;
}

/** A foreign key. */
export interface Reference {
  readonly columns: readonly string[];
  /** The id of the table that it points to. */
  readonly table: string;
}
