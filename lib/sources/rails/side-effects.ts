import type { Phrase } from "@/lib/dialects/reading/phrase";
import { rowWrites } from "@/lib/dialects/reading/row-writes";
import { functionsCalled, tablesMentioned } from "@/lib/dialects/reading/table-mentions";
import type { TableOutline } from "@/lib/schema/outline";
import type { Snapshot } from "@/lib/schema/snapshot";

const PROGRAM = /^CREATE\s[^(]*?\b(TRIGGER|RULE|FUNCTION|PROCEDURE)\s+(?:IF NOT EXISTS\s+)?([^\s(]+)/i;
const FIRES_ON = /\b(?:INSERT|UPDATE|DELETE|TRUNCATE)\b.*?\b(?:ON|TO)\s+([^\s(]+)/is;
const FOLLOWS_PARENT = /\bREFERENCES\s+([^\s(]+).*\bON (?:DELETE|UPDATE) (?:CASCADE|SET)/is;

/**
 * Notes whose rows have decided what a statement did to another table: in the condition of a DELETE, by a foreign
 * key's action, or inside a trigger or a routine. It goes by bare names in lower case, so a doubt counts.
 */
export class SideEffects {
  /** By table. */
  readonly #swayedBy = new Map<string, Set<string>>();
  /** The words of each routine, and of the triggers on each table. */
  readonly #words = new Map<string, Set<string>>();
  /** By parent. */
  readonly #followers = new Map<string, Set<string>>();

  constructor(schema: Snapshot, tables: readonly TableOutline[]) {
    const names = new Map(tables.map(({ id, bareName }) => [id, bareName]));
    for (const { definition, parent = "" } of schema.objects) this.#learn(definition, names.get(parent));
  }

  /** The tables whose rows have had a say in this one's. */
  swaying(table: string): string[] {
    return [...reachable(this.#swayedBy, [table.toLowerCase()])];
  }

  follow(phrase: Phrase, sql: string): void {
    const mentioned = tablesMentioned(phrase).map(({ bare }) => bare.toLowerCase());
    this.#learn(
      sql,
      bareNameOf(/^(?:CREATE|ALTER) TABLE (?:IF NOT EXISTS |ONLY )?([^\s(]+)/i.exec(sql)?.[1]),
    );
    const writes = rowWrites(phrase).flatMap(({ verb, table }) =>
      table ? { verb, table: table.bare.toLowerCase() } : [],
    );
    for (const { verb, table } of writes) {
      const touched = verb === "INSERT" ? [table] : [...reachable(this.#followers, [table])];
      for (const each of touched) addTo(this.#swayedBy, each, [table, ...mentioned]);
      this.#fire(
        touched.map((each) => `on ${each}`),
        touched,
      );
    }
    const runsCode = writes.length > 0 || phrase.after("SELECT") || phrase.after("CALL");
    if (runsCode) this.#fire(functionsCalled(phrase), mentioned);
  }

  /** Every table that the programs name may have been changed, according to any of the others. */
  #fire(programs: readonly string[], tables: readonly string[]): void {
    const known = programs.filter((name) => this.#words.has(name));
    const [hub] = known;
    if (!hub) return;
    const involved = [...reachable(this.#words, known), ...tables];
    addTo(this.#swayedBy, hub, involved);
    for (const name of involved) addTo(this.#swayedBy, name, [hub]);
  }

  #learn(sql: string, table: string | undefined): void {
    const [, kind, name] = PROGRAM.exec(sql) ?? [];
    if (kind) {
      const key = /TRIGGER|RULE/i.test(kind) ? `on ${bareNameOf(FIRES_ON.exec(sql)?.[1])}` : bareNameOf(name);
      addTo(this.#words, key, sql.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? []);
      return;
    }
    for (const clause of table ? sql.split(/(?=\bREFERENCES\b)/i) : []) {
      const [, parent] = FOLLOWS_PARENT.exec(clause) ?? [];
      if (parent) addTo(this.#followers, bareNameOf(parent), [bareNameOf(table)]);
    }
  }
}

function bareNameOf(written = ""): string {
  return written.replace(/^.*\./, "").replace(/["`]/g, "").toLowerCase();
}

function addTo(sets: Map<string, Set<string>>, key: string, values: Iterable<string>): void {
  const set = sets.get(key) ?? new Set();
  for (const value of values) set.add(value);
  sets.set(key, set);
}

function reachable(edges: ReadonlyMap<string, ReadonlySet<string>>, starts: readonly string[]): Set<string> {
  const found = new Set(starts);
  for (const name of found) for (const next of edges.get(name) ?? []) found.add(next);
  return found;
}
