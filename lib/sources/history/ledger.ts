import { refusal } from "@/lib/core/errors";
import {
  canonicalVersion,
  type HistoryEntry,
  labelOf,
  type Migration,
  type MigrationName,
} from "../migration";
import type { Statement } from "../step";
import { pick, type Row, type RowChange } from "./row";
import { HistoryStatements } from "./statements";
import type { History, HistoryContext, HistoryTable } from "./table";

/** The changes around a migration that a failure could leave half done. */
export interface Bracket {
  readonly before: readonly RowChange[];
  readonly after: readonly RowChange[];
  /** What takes `before` back. */
  readonly ifUndone: readonly RowChange[];
}

/** What a tool would write into one target's history table. */
export class Ledger {
  readonly statements: HistoryStatements;
  readonly #table: HistoryTable;
  readonly #setting: HistoryContext<History>;
  readonly #entries: ReadonlyMap<string, HistoryEntry>;

  constructor(table: HistoryTable, setting: HistoryContext<History>) {
    const { dialect, history } = setting;
    this.statements = new HistoryStatements(table, dialect, history);
    this.#table = table;
    this.#setting = setting;
    this.#entries = new Map(history.entries.map((entry) => [canonicalVersion(entry.version), entry]));
  }

  /** Makes what is missing of the table. A failed first migration may leave it behind, so it can be sent again. */
  opening(): Statement[] {
    const { dialect, history, target } = this.#setting;
    const { firstRow } = this.#table;
    if (target.isHistoryKept) return [];
    return [
      ...(history.absentSchema ? dialect.extensions.createSchema(history.absentSchema) : []),
      ...(history.exists ? [] : this.#table.create(this.#setting)),
      ...(firstRow && history.rows.length === 0 ? [this.statements.insertOnce(firstRow)] : []),
    ].map((sql) => ({ sql, role: "history" }));
  }

  /** The statements that put the same rows into an empty table. */
  copy(): string[] {
    const { rows } = this.#setting.history;
    return rows.length > 0 ? [this.statements.insert(rows)] : [];
  }

  written(changes: readonly RowChange[]): Statement[] {
    return changes.map((change) => ({ sql: this.statements.of(change), role: "history" }));
  }

  record(migration: Migration, differences: Row = {}): RowChange {
    const row = { ...this.#rowOf(migration), ...differences };
    return this.#table.record?.(this.#setting, migration, row) ?? { insert: row };
  }

  erase(migration: MigrationName | Migration): RowChange {
    const where = this.#whereOf(migration);
    return this.#table.erase?.(this.#setting, migration.version, where) ?? { remove: where };
  }

  /** Records that a migration has begun, for a tool that does, so that it too stops after a failure. */
  recordInStages(migration: Migration): Bracket {
    const { unfinished } = this.#table;
    if (!unfinished) return { before: [], after: [this.record(migration)], ifUndone: [] };
    const where = { ...this.#identityOf(migration), ...unfinished };
    return {
      before: [this.record(migration, unfinished)],
      after: [{ set: pick(this.#rowOf(migration), Object.keys(unfinished)), where }],
      ifUndone: [this.#giveUp(migration.version, where)],
    };
  }

  /** Only a table of one row notes a way down that has begun. */
  eraseInStages(migration: Migration): Bracket {
    const { unfinished, hasOneRow } = this.#table;
    const after = [this.erase(migration)];
    if (!unfinished || !hasOneRow) return { before: [], after, ifUndone: [] };
    const finished = pick(migration.row, Object.keys(unfinished));
    return { before: [{ set: unfinished, where: {} }], after, ifUndone: [{ set: finished, where: {} }] };
  }

  /** Makes the history say that a migration is applied as its file is now, whatever it says so far. */
  markApplied(migration: Migration): RowChange[] {
    const { marked, checksum, hasOneRow } = this.#table;
    const entry = this.#entries.get(migration.version);
    const recording = this.record(migration, marked);
    if (!entry || entry.state === "outdated") return [recording];
    if (hasOneRow) return [{ set: this.#rowOf(migration), where: {} }];
    if (entry.state === "failed") return [...this.markUndone(migration), recording];
    return checksum
      ? [{ set: pick(this.#rowOf(migration), [checksum]), where: this.#whereOf(migration) }]
      : [];
  }

  markUndone(migration: MigrationName | Migration): RowChange[] {
    const isFailed = this.#entries.get(migration.version)?.state === "failed";
    if (isFailed) return [this.#giveUp(migration.version, this.#whereOf(migration))];
    const change = this.erase(migration);
    // A repeatable migration has a row for each time that it ran, and any of them would count.
    return ["remove" in change ? { remove: change.remove } : change];
  }

  #giveUp(version: string, where: Row): RowChange {
    const { abandoned, erase } = this.#table;
    if (abandoned) return { set: abandoned, where };
    return erase?.(this.#setting, version, where) ?? { remove: where };
  }

  #rowOf(migration: Migration): Row {
    return this.#table.rowOf?.(this.#setting, migration) ?? migration.row;
  }

  #identityOf(migration: Migration): Row {
    return this.#table.identityOf?.(this.#setting, migration) ?? pick(migration.row, [this.#table.key]);
  }

  #whereOf(migration: MigrationName | Migration): Row {
    const entry = this.#entries.get(migration.version);
    if (entry?.where === null) {
      throw refusal(
        "irreversible",
        `${labelOf(migration)} is covered by the baseline of ${this.#setting.target.name}, so it cannot be undone. Nothing was changed.`,
        "Undo it with a new migration.",
      );
    }
    if (entry?.where) return entry.where;
    return "row" in migration ? this.#identityOf(migration) : { [this.#table.key]: migration.version };
  }
}
