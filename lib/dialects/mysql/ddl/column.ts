import { quoteName } from "../quote";
import type { Collation, Column } from "./objects";

/** A column's clause. Its collation is left unsaid where it is the one that its table gives. */
export function declareColumn(column: Omit<Column, "definition">, ofTable?: Collation): string {
  const { bareName, type, collation, attributes } = column;
  const isOwn = collation && collation.name !== ofTable?.name;
  const encoding = isOwn && `CHARACTER SET ${collation.charset} COLLATE ${collation.name}`;
  return [quoteName(bareName), type, encoding, attributes].filter(Boolean).join(" ");
}

/** The server cannot turn a virtual column into one that is stored, or back. */
export function mustRebuild(from: Column, to: Column): boolean {
  return (from.generated === "virtual") !== (to.generated === "virtual");
}

export function isCounted({ attributes }: Column): boolean {
  return /^(NOT )?NULL AUTO_INCREMENT/.test(attributes);
}

export function referenceSystemOf({ attributes }: Column): string | undefined {
  return /\/\*!80003 SRID (\d+) /.exec(attributes)?.[1];
}

/** The catalog holds defaults and members in three bytes a character, and prints ? for one that takes four. */
export function mayBeMisprinted({ type, attributes, collation }: Omit<Column, "definition">): boolean {
  const literals = `${type} ${/\bDEFAULT '(?:[^']|'')*'/.exec(attributes)?.[0] ?? ""}`;
  return /^utf(?:8mb4|16|32)/.test(collation?.charset ?? "") && literals.includes("?");
}

/** Whether the values are stored differently, which no foreign key allows while it stands. */
export function changesStorage(from: Column, to: Column): boolean {
  return (
    from.type !== to.type ||
    from.collation?.name !== to.collation?.name ||
    from.nullable !== to.nullable ||
    from.generated !== to.generated ||
    from.bareName !== to.bareName ||
    isCounted(from) !== isCounted(to)
  );
}

/** The ids of the columns that must move for `from` to get the order of `to`, and as few as possible. */
export function columnsToMove(from: readonly Column[], to: readonly Column[]): Set<string> {
  const positions = new Map(from.map(({ id }, position) => [id, position]));
  const shared = to.filter(({ id }) => positions.has(id)).map(({ id }) => id);

  // The longest run that is already in order stays. `runs[n]` is the run of n + 1 with the earliest end.
  const runs: string[][] = [];
  const positionOf = (id: string | undefined) => positions.get(id ?? "") ?? -1;
  for (const id of shared) {
    const length = runs.findLastIndex((run) => positionOf(run.at(-1)) < positionOf(id)) + 1;
    runs[length] = [...(runs[length - 1] ?? []), id];
  }
  const staying = new Set(runs.at(-1));
  return new Set(shared.filter((id) => !staying.has(id)));
}
