import type { ForEachDialect } from "@/lib/core/dialect-name";
import { groupBy } from "@/lib/core/group-by";
import { pick, type Row, textIn } from "../history/row";
import type { HistoryContext, HistoryTable } from "../history/table";
import type { HistoryEntry, Migration } from "../migration";
import { hashesOf, hashOfBytes, isHashOf } from "../scripts/file-hash";
import { splitNames } from "../scripts/split-names";

const APPLIED_AT: ForEachDialect<string> = {
  postgres: "timestamp with time zone DEFAULT now()",
  mysql: "timestamp DEFAULT CURRENT_TIMESTAMP",
};

/** Drizzle 1 adds its two columns to an old table by itself, so a row is written in the shape that is there. */
export const history: HistoryTable = {
  usualName: "__drizzle_migrations",
  usualSchema: "drizzle",
  columns: { hash: "text", created_at: "number", name: "text" },
  optionalColumns: ["name"],
  order: "id",
  key: "created_at",
  checksum: "hash",
  create({ dialect, migrations, history: { sqlName } }) {
    const columns = ["id serial PRIMARY KEY", "hash text NOT NULL", "created_at bigint"];
    if (hasFolders(migrations)) columns.push("name text", `applied_at ${APPLIED_AT[dialect.name]}`);
    return [`CREATE TABLE IF NOT EXISTS ${sqlName} (\n  ${columns.join(",\n  ")}\n)`];
  },
  rowOf: (_, { up, row }) => ({ hash: hashOfBytes(up), ...row }),
  identityOf({ history: { columns } }, { up, row }) {
    const hasName = row.name && (columns.length === 0 || columns.includes("name"));
    return hasName ? pick(row, ["name"]) : { ...pick(row, ["created_at"]), hash: hashOfBytes(up) };
  },
  entriesOf,
};

/** The layout of Drizzle 1. */
export function hasFolders(migrations: readonly Migration[]): boolean {
  return migrations[0]?.row.name !== undefined;
}

function entriesOf({ migrations, history: { rows } }: HistoryContext): HistoryEntry[] {
  const owners = ownersOf(rows, migrations);
  const nameOf = splitNames(migrations.map(({ row }) => textIn(row, "name")));
  return rows.map((row) => {
    const [owner, hash, name] = [owners.get(row), textIn(row, "hash"), textIn(row, "name")];
    const where = pick(row, name ? ["name"] : ["created_at", "hash"]);
    if (!owner) return { ...(name ? nameOf(name) : { version: textIn(row, "created_at") || hash }), where };
    return { version: owner.version, checksum: isHashOf(hash, owner.up) ? owner.up.checksum : hash, where };
  });
}

/** An old row has no name. The surest matches are made first, so that a weaker one cannot take their migration. */
function ownersOf(rows: readonly Row[], migrations: readonly Migration[]): Map<Row, Migration> {
  const isInFolders = hasFolders(migrations);
  // In a folder's name, the time is cut to whole seconds.
  const timeOf = (row: Row) => textIn(row, "created_at").slice(0, isInFolders ? -3 : undefined);
  const byName = groupBy(migrations, ({ row }) => (isInFolders ? [textIn(row, "name")] : []));
  const byTime = groupBy(migrations, ({ row }) => [timeOf(row)]);
  const isNameless = (row: Row) => !isInFolders || !row.name;
  const sameTime = (row: Row) => (isNameless(row) && byTime.get(timeOf(row))) || [];
  const sameText = (row: Row) => (migration: Migration) => isHashOf(textIn(row, "hash"), migration.up);

  const [owners, free] = [new Map<Row, Migration>(), new Set(migrations)];
  let byHash: Map<string, Migration[]> | undefined;
  const searches: ((row: Row) => readonly Migration[])[] = [
    (row) => byName.get(textIn(row, "name")) ?? [],
    (row) => sameTime(row).filter(sameText(row)),
    sameTime,
    (row) => {
      byHash ??= groupBy(free, ({ up }) => hashesOf(up));
      return (isNameless(row) && byHash.get(textIn(row, "hash"))) || [];
    },
  ];
  for (const search of searches) {
    for (const row of rows.filter((each) => !owners.has(each))) {
      const owner = search(row).find((migration) => free.delete(migration));
      if (owner) owners.set(row, owner);
    }
  }
  // Two processes that migrate at once each leave a row, since Drizzle takes no lock.
  for (const row of rows.filter((each) => !owners.has(each))) {
    const owner = byName.get(textIn(row, "name"))?.[0] ?? sameTime(row).find(sameText(row));
    if (owner) owners.set(row, owner);
  }
  return owners;
}
