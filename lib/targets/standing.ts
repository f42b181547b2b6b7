import {
  canonicalVersion,
  type HistoryEntry,
  type Migration,
  type MigrationName,
} from "@/lib/sources/migration";

/** A target's history held against its migration files. Each list is oldest first. */
export interface Standing {
  /** In the order that they were applied, where the history tells. */
  readonly applied: readonly Migration[];
  readonly pending: readonly Migration[];
  /** Applied, with no file. */
  readonly missing: readonly MigrationName[];
  /** Those of `applied` whose file has changed since. Only a history with checksums can tell. */
  readonly edited: readonly Migration[];
  /** Begun, and never finished. They are in no other list. */
  readonly failed: readonly MigrationName[];
  /** Those of `pending` that come before an applied one. */
  readonly late: readonly Migration[];
}

export function standingOf(migrations: readonly Migration[], entries: readonly HistoryEntry[]): Standing {
  const onFile = new Map(migrations.map((migration) => [migration.version, migration]));
  const recorded = new Map(entries.map((entry) => [canonicalVersion(entry.version), entry]));
  const having = (state: HistoryEntry["state"]) =>
    [...recorded]
      .filter(([, entry]) => entry.state === state)
      .map(([version, { name = "" }]) => ({ version, name }));

  const applied = having(undefined).flatMap(({ version }) => onFile.get(version) ?? []);
  const isPending = ({ version }: Migration) =>
    !recorded.has(version) || recorded.get(version)?.state === "outdated";
  const wanted = afterBaseline(migrations, recorded).filter(({ isSkipped }) => !isSkipped);
  const newest = wanted.findLastIndex((each) => !each.isRepeatable && !isPending(each));
  return {
    applied,
    pending: wanted.filter(isPending),
    missing: having(undefined).filter(({ version }) => !onFile.has(version)),
    edited: applied.filter(
      ({ version, up }) => (recorded.get(version)?.checksum ?? up.checksum) !== up.checksum,
    ),
    failed: having("failed").map((each) => onFile.get(each.version) ?? each),
    late: wanted.slice(0, Math.max(0, newest)).filter(isPending),
  };
}

/** A new database starts from the newest baseline migration, in place of all before it. Others pass over these. */
function afterBaseline(
  migrations: readonly Migration[],
  recorded: ReadonlyMap<string, HistoryEntry>,
): Migration[] {
  const start = migrations.findLastIndex(
    ({ isBaseline, version }) => isBaseline && (recorded.size === 0 || recorded.has(version)),
  );
  return migrations.filter(({ isBaseline }, index) => index === start || (index > start && !isBaseline));
}
