import type { DialectName } from "@/lib/core/dialect-name";
import type { MigrationOptions, Rename, SchemaStatement } from "@/lib/schema/change";
import { selectChanges } from "@/lib/schema/selection";
import type { NotCompared } from "@/lib/schema/snapshot";
import { type ChangeSummary, summariseChanges } from "./change-summary";
import type { SchemaPair } from "./read-pair";

/** Which of the differences to close, and how. */
export type Choice = Pick<MigrationOptions, "renames" | "only">;

export interface Comparison {
  readonly from: string;
  readonly to: string;
  readonly dialect: DialectName;
  readonly changes: readonly ChangeSummary[];
  /** What turns `from` into `to`, as far as the changes are chosen. */
  readonly statements: readonly SchemaStatement[];
  /** Drops beside a like add, which were not taken as renames. */
  readonly possibleRenames: readonly Rename[];
  readonly notCompared: readonly NotCompared[];
  readonly notes: readonly string[];
}

export function compareSchemas(pair: SchemaPair, choice: Choice = {}): Comparison {
  const { dialect, labels, from, to, notCompared, notes } = pair;
  return {
    ...labels,
    dialect: dialect.name,
    changes: summariseChanges(from, to),
    statements: forwardStatements(pair, choice),
    possibleRenames: possibleRenames(pair, choice),
    notCompared,
    notes,
  };
}

export function possibleRenames({ dialect, from, to }: SchemaPair, { renames = [] }: Choice): Rename[] {
  const isTaken = (suggested: Rename) =>
    renames.some((taken) => taken.from === suggested.from || taken.to === suggested.to);
  return dialect.schema.suggestRenames(from, to).filter((suggested) => !isTaken(suggested));
}

export function forwardStatements({ dialect, from, to }: SchemaPair, choice: Choice): SchemaStatement[] {
  return dialect.schema.migrate(from, to, choice);
}

/** What undoes `forwardStatements`. It brings back the schema, and not the data that they destroyed. */
export function reverseStatements({ dialect, from, to }: SchemaPair, choice: Choice): SchemaStatement[] {
  const renames = choice.renames?.map((rename) => ({ from: rename.to, to: rename.from }));
  // Objects that were left out stand in the database at both ends of the trip.
  const reached = { ...selectChanges(from, to, choice), leftOut: from.leftOut };
  return dialect.schema.migrate(reached, from, { renames });
}

/** The ids of the changes that a choice makes: those chosen, and those that they cannot do without. */
export function changesMade({ from, to }: SchemaPair, choice: Choice): string[] {
  return summariseChanges(from, selectChanges(from, to, choice)).map(({ id }) => id);
}
