import { pick, type Row, textIn } from "../history/row";
import type { HistoryContext } from "../history/table";
import { canonicalVersion, compareVersions, type HistoryEntry, type Migration } from "../migration";
import { checksumOf } from "./checksum";
import { baselineVersion, repeatableVersion, valueOfVersion } from "./names";
import { withLastingPlaceholders } from "./placeholders";

/** Flyway only ever adds rows, so the last row of each migration decides. */
export function entriesOf(setting: HistoryContext): HistoryEntry[] {
  const onFile = new Map(setting.migrations.map((migration) => [keyOf(migration.row), migration]));
  const entries = new Map<string, HistoryEntry>();
  for (const row of setting.history.rows) {
    const [key, type] = [keyOf(row), textIn(row, "type")];
    if (type === "SCHEMA") continue;
    // A baseline file is often replaced by a newer one. What it stood for must not become pending.
    const isFormerBaseline = type === "SQL_BASELINE" && row.success && !onFile.has(key);
    if (type === "BASELINE" || isFormerBaseline) {
      for (const [each, entry] of coveredBy(row, setting.migrations)) entries.set(each, entry);
      continue;
    }
    entries.delete(key);
    const takesBack = row.success && (type === "DELETE" || type.startsWith("UNDO_"));
    if (!takesBack) entries.set(key, entryOf(row, onFile.get(key), setting));
  }
  return [...entries.values()];
}

export function identityOf(row: Row): Row {
  return pick(row, row.version === null ? ["version", "description"] : ["version"]);
}

/** A repeatable one counts as changed when the value of a placeholder has. */
export function checksumFor(migration: Migration, setting: HistoryContext): Row[string] {
  const { isRepeatable, obstacle, up, row } = migration;
  return isRepeatable && !obstacle
    ? checksumOf(withLastingPlaceholders(up, setting))
    : (row.checksum ?? null);
}

function keyOf(row: Row): string {
  if (row.version === null) return repeatableVersion(textIn(row, "description"));
  const value = valueOfVersion(textIn(row, "version"));
  return row.type === "SQL_BASELINE" ? baselineVersion(value) : value;
}

function entryOf(row: Row, migration: Migration | undefined, setting: HistoryContext): HistoryEntry {
  const name = row.version === null ? "" : textIn(row, "description").replaceAll(" ", "_");
  const known = { version: migration?.version ?? keyOf(row), name, where: identityOf(row) };
  if (!row.success) return { ...known, state: "failed", where: { ...known.where, success: false } };
  // A class works out its own checksum, if any.
  if (!migration || migration.row.checksum === null) return known;
  const isSame = row.checksum === migration.row.checksum || row.checksum === checksumFor(migration, setting);
  return { ...known, checksum: isSame ? migration.up.checksum : textIn(row, "checksum") };
}

/** All up to a baseline's version counts as applied. */
function coveredBy(row: Row, migrations: readonly Migration[]): Map<string, HistoryEntry> {
  const limit = valueOfVersion(textIn(row, "version"));
  const covered = migrations.filter(
    (each) => !each.isRepeatable && !each.isBaseline && compareVersions(keyOf(each.row), limit) <= 0,
  );
  const entries = new Map<string, HistoryEntry>(
    covered.map(({ version, row: own }) => [keyOf(own), { version, where: null }]),
  );
  const version = canonicalVersion(textIn(row, "version"));
  return entries.has(limit)
    ? entries
    : entries.set(limit, { version, name: "baseline", state: "baseline", where: null });
}
