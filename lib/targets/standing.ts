import {
  canonicalVersion,
  compareVersions,
  type HistoryEntry,
  type Migration,
  type MigrationName,
} from "@/lib/sources/migration";

/** A target's history held against its migration files. Each list is oldest first. */
export interface Standing {
  readonly applied: readonly Migration[];
  readonly pending: readonly Migration[];
  /** Applied, with no file. */
  readonly missing: readonly MigrationName[];
  /** Those of `applied` whose file has changed since. Only a history with checksums can tell. */
  readonly edited: readonly Migration[];
}

export function standingOf(migrations: readonly Migration[], entries: readonly HistoryEntry[]): Standing {
  const recorded = new Map(entries.map((entry) => [canonicalVersion(entry.version), entry]));
  const onFile = new Set(migrations.map(({ version }) => version));
  const applied = migrations.filter(({ version }) => recorded.has(version));
  return {
    applied,
    pending: migrations.filter(({ version }) => !recorded.has(version)),
    missing: [...recorded]
      .filter(([version]) => !onFile.has(version))
      .map(([version, { name = "" }]) => ({ version, name }))
      .sort((left, right) => compareVersions(left.version, right.version)),
    edited: applied.filter(
      ({ version, up }) => (recorded.get(version)?.checksum ?? up.checksum) !== up.checksum,
    ),
  };
}
