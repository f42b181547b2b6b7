import { listOf } from "@/lib/core/words";
import { Lineage, type Origin } from "@/lib/dialects/reading/lineage";
import type { Phrase, SqlName } from "@/lib/dialects/reading/phrase";
import { rowWrites } from "@/lib/dialects/reading/row-writes";
import { functionsCalled, tablesMentioned } from "@/lib/dialects/reading/table-mentions";
import type { TableOutline } from "@/lib/schema/outline";
import type { Snapshot } from "@/lib/schema/snapshot";
import { TELLTALE_ID } from "../row-dependence";
import { Chance } from "./chance";
import { SideEffects } from "./side-effects";
import type { Said } from "./transcript";

/** Why the SQL that Rails sent on scratch may not be what it would send on the target. */
export interface Dependence {
  /** Completes a sentence whose subject is the migration: `reads rows of public.roles`. */
  readonly reason: string;
  readonly line?: number;
  /** The tables whose rows it depends on. */
  readonly tables: readonly string[];
  /** Whether a copy of those would settle it. */
  readonly copyHelps: boolean;
}

export interface Watched {
  readonly schema: Snapshot;
  readonly tables: readonly TableOutline[];
  /** Whether the target has rows in it that scratch does not. */
  lacksRows(table: Origin): Promise<boolean>;
  isCopied(sqlName: string): boolean;
}

const TELLTALE_RANGE = 100_000;

/**
 * Ruby can act on whatever the database tells it. A recording is exact only while all that Ruby was told
 * would be the same on the target, so this follows each statement and notices those for which it is not.
 */
export class RowWatch {
  /** Tables that were read, and that hold the same on the target: nothing, or the rows that were copied. */
  readonly reliedOn = new Set<string>();
  /** The same, for the migration that was checked last. */
  readonly justRead = new Set<Origin>();
  readonly lineage: Lineage;
  readonly #watched: Watched;
  readonly #sideEffects: SideEffects;
  readonly #chance: Chance;

  /** The database's own functions, in lower case. Any of them may read any table. */
  readonly #routines: Set<string>;
  /** Values that the target would generate differently, each with its table. */
  readonly #generated = new Map<string, string>();
  /** Tables whose counter was used up by an INSERT that the recording leaves out. */
  readonly #miscounted = new Set<string>();
  #knowsNoRows = false;

  constructor(watched: Watched) {
    const functions = watched.schema.objects.filter(({ kind }) => kind === "function");
    this.#watched = watched;
    this.lineage = new Lineage(watched.tables);
    this.#sideEffects = new SideEffects(watched.schema, watched.tables);
    this.#chance = new Chance(watched.schema, watched.tables);
    this.#routines = new Set(
      functions.map(({ name }) => name.replace(/\(.*/s, "").replace(/^.*\./, "").toLowerCase()),
    );
  }

  /** After code that may have written anything anywhere. */
  forgetRows(): void {
    this.lineage.fillAll();
    this.#knowsNoRows = true;
  }

  async lacksRows(table: Origin): Promise<boolean> {
    return this.#knowsNoRows || !table.holdsRows || this.#watched.lacksRows(table);
  }

  async check(said: readonly Said[], committed: ReadonlySet<Said>): Promise<Dependence | undefined> {
    const found: Dependence[] = [];
    this.justRead.clear();
    for (const statement of said) {
      const { line, phrases } = statement;
      const beyondRows =
        this.#generatedValueIn(statement) ??
        this.#functionResultIn(statement) ??
        this.#chanceValueIn(statement);
      if (beyondRows) found.push({ reason: beyondRows, line, tables: [], copyHelps: false });
      const lacking = await this.#tablesToldBy(statement);
      const tables = lacking.map(({ name }) => name);
      const copyHelps = lacking.every(({ holdsRows }) => holdsRows);
      if (tables.length > 0)
        found.push({ reason: `reads rows of ${listOf(tables)}`, line, tables, copyHelps });
      for (const phrase of phrases) this.#follow(phrase, statement, committed.has(statement));
    }
    for (const { sqlName } of this.justRead) this.reliedOn.add(sqlName);
    return merged(found);
  }

  #generatedValueIn({ sql, effect, line }: Said): string | undefined {
    if (effect !== "write") return undefined;
    // A number may stand inside a longer word, as in 'user-17'.
    const words = [...(sql.match(/[\w-]+/g) ?? []), ...(sql.match(/\d+/g) ?? [])];
    const value = words.find((word) => this.#generated.has(word) || (line && isTelltale(word)));
    const table = value && (this.#generated.get(value) ?? "a table");
    return table && `uses a value that the database generated for a new row of ${table}`;
  }

  #functionResultIn(statement: Said): string | undefined {
    const told = statement.phrases.filter((phrase) => statement.fetched && tellsRuby(statement, phrase));
    const called = told.map(functionsCalled);
    const routine = called.flat().find((name) => this.#routines.has(name));
    if (routine) return `uses the result of the function ${routine}`;
    const counts = called.some(([first = ""]) => /^(?:next|curr|last)val$/.test(first));
    return counts ? "uses the position of a sequence" : undefined;
  }

  #chanceValueIn({ phrases, fetched, sql }: Said): string | undefined {
    const isOnlyCounting = /^SELECT (?:COUNT\(\*\)|1 AS one) FROM/i.test(sql);
    const queries = isOnlyCounting ? [] : phrases.filter((phrase) => fetched && isQuery(phrase, fetched));
    const table = queries.flatMap(tablesMentioned).find((name) => this.#chance.hasDrawnIn(name));
    return table && `reads values that the database drew at random for ${table.bare}`;
  }

  async #tablesToldBy(statement: Said): Promise<Origin[]> {
    const read = statement.phrases.filter((phrase) => tellsRuby(statement, phrase)).flatMap(tablesMentioned);
    const others = read
      .flatMap(({ bare }) => this.#sideEffects.swaying(bare).slice(1))
      .map((bare) => ({ bare }));
    const lacking: Origin[] = [];
    for (const origin of new Set([...read, ...others].flatMap((name) => this.lineage.originsOf(name)))) {
      if (await this.lacksRows(origin)) lacking.push(origin);
      else this.justRead.add(origin);
    }
    return lacking;
  }

  #follow(phrase: Phrase, { returned, sql }: Said, isCommitted: boolean): void {
    const [table] = rowWrites(phrase).flatMap(({ verb, table }) =>
      verb === "INSERT" && table ? [table] : [],
    );
    if (table) {
      if (!isCommitted) this.#miscounted.add(table.bare);
      const generated = returned.filter((value) => !sql.includes(value) && !this.#countsAlike(table, value));
      for (const value of generated) this.#generated.set(value, table.bare);
    }
    if (!isCommitted) return;
    this.lineage.follow(phrase);
    this.#sideEffects.follow(phrase, sql);
    this.#chance.follow(phrase, sql, (name) =>
      this.lineage.originsOf(name).some(({ sqlName }) => this.#watched.isCopied(sqlName)),
    );
    const routine = phrase.after("CREATE")?.without("OR REPLACE").after("FUNCTION")?.nameAt();
    if (routine) this.#routines.add(routine.bare.toLowerCase());
  }

  /** A table that this plan made numbers its rows from one, here as on the target. */
  #countsAlike(table: SqlName, value: string): boolean {
    const isNew = this.lineage.knows(table) && this.lineage.originsOf(table).length === 0;
    return value === "0" || (/^\d+$/.test(value) && isNew && !this.#miscounted.has(table.bare));
  }
}

/** Ruby may also learn of an id by reading the new row back. */
function isTelltale(word: string): boolean {
  return Number(word) >= TELLTALE_ID && Number(word) < TELLTALE_ID + TELLTALE_RANGE;
}

/** The first speaks for all. What a copy would not settle may follow only from the rows that were missing. */
export function merged(found: readonly Dependence[]): Dependence | undefined {
  const [first] = found;
  return first && { ...first, tables: [...new Set(found.flatMap(({ tables }) => tables))] };
}

/** Whether Ruby learns something about rows from the statement. */
function tellsRuby({ effect, fetched, failed }: Said, phrase: Phrase): boolean {
  if (failed || phrase.after("SHOW") || phrase.after("DESCRIBE")) return false;
  if (effect === "read") return true;
  const writes = rowWrites(phrase);
  if (writes.length === 0) return isQuery(phrase, fetched);
  // A limit is the mark of a batch, which Ruby repeats until no row is left.
  const isBatch = phrase.words.includes("LIMIT") && writes.some(({ verb }) => verb !== "INSERT");
  return isBatch || phrase.words.includes("RETURNING");
}

/** A SELECT counts as a write if it calls a volatile function, such as random(), but Ruby still gets its rows. */
function isQuery(phrase: Phrase, fetched: boolean): boolean {
  if (!phrase.after("SELECT") && !phrase.after("WITH")) return false;
  return fetched || !(phrase.words.includes("INTO") || functionsCalled(phrase)[0] === "setval");
}
