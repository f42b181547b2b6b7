import type { KeptEntry } from "@/lib/config/project";
import { byVersion, type HistoryEntry, labelOf, type Migration } from "@/lib/sources/migration";

/** A history from the store, in the order of its files. */
export function keptEntries(kept: readonly KeptEntry[], migrations: readonly Migration[]): HistoryEntry[] {
  // A migration's version becomes its whole name once another has the same number.
  const byLabel = new Map(migrations.map((migration) => [labelOf(migration), migration.version]));
  const entries = byVersion(
    kept.map((entry) => ({ ...entry, version: byLabel.get(labelOf(entry)) ?? entry.version })),
  );

  const byOwnVersion = new Map(entries.map((entry) => [entry.version, entry]));
  const onFile = migrations.flatMap(({ version }) => byOwnVersion.get(version) ?? []);
  const [hasFile, inFileOrder] = [new Set(onFile), onFile.values()];
  return entries.map((entry) => (hasFile.has(entry) ? (inFileOrder.next().value ?? entry) : entry));
}
