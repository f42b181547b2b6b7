import { Lineage, type Origin } from "@/lib/dialects/reading/lineage";
import type { Phrase, SqlName } from "@/lib/dialects/reading/phrase";
import { functionsCalled, rowWrites, tablesMentioned } from "@/lib/dialects/reading/table-mentions";
import type { TableOutline } from "@/lib/schema/outline";
import type { Said } from "./transcript";

/** Why the SQL that Rails sent on scratch may not be what it would send on the target. */
export interface RowDependence {
  /** Completes a sentence whose subject is the migration: `reads rows of public.roles`. */
  readonly reason: string;
  readonly line?: number;
}

export interface Watched {
  readonly tables: readonly TableOutline[];
  /** The database's own functions, in lower case. Any of them may read any table. */
  readonly routines: readonly string[];
  hasRows(table: Origin): Promise<boolean>;
}

/**
 * Ruby can act on whatever the database tells it. A recording is exact only while all that Ruby was told
 * would be the same on the target, so this follows each statement and notices the first that is not.
 */
export class RowWatch {
  /** Tables that were read, and that are empty on the target too. */
  readonly assumedEmpty = new Set<string>();
  readonly lineage: Lineage;
  readonly #watched: Watched;

  readonly #routines: Set<string>;
  /** Values that the target would generate differently, each with its table. */
  readonly #generated = new Map<string, string>();
  /** Tables whose counter was used up by an INSERT that the recording leaves out. */
  readonly #miscounted = new Set<string>();

  constructor(watched: Watched) {
    this.#watched = watched;
    this.lineage = new Lineage(watched.tables);
    this.#routines = new Set(watched.routines);
  }

  async check(said: readonly Said[], committed: ReadonlySet<Said>): Promise<RowDependence | undefined> {
    for (const statement of said) {
      const reason = this.#generatedValueIn(statement) ?? (await this.#rowsToldBy(statement));
      if (reason) return { reason, line: statement.line };
      for (const phrase of statement.phrases) this.#follow(phrase, statement, committed.has(statement));
    }
    return undefined;
  }

  #generatedValueIn({ sql, effect }: Said): string | undefined {
    if (effect !== "write" || this.#generated.size === 0) return undefined;
    // A number may stand inside a longer word, as in 'user-17'.
    const words = [...(sql.match(/[\w-]+/g) ?? []), ...(sql.match(/\d+/g) ?? [])];
    const value = words.find((word) => this.#generated.has(word));
    return value && `uses a value that the database generated for a new row of ${this.#generated.get(value)}`;
  }

  async #rowsToldBy(statement: Said): Promise<string | undefined> {
    for (const phrase of statement.phrases.filter((each) => tellsRuby(statement, each))) {
      const routine = functionsCalled(phrase).find((name) => this.#routines.has(name));
      if (routine && statement.fetched) return `uses the result of the function ${routine}`;
      if (/^(?:next|curr|last)val$/.test(functionsCalled(phrase)[0] ?? "") && statement.fetched) {
        return "uses the position of a sequence";
      }
      for (const origin of tablesMentioned(phrase).flatMap((name) => this.lineage.originsOf(name))) {
        if (!origin.holdsRows || (await this.#watched.hasRows(origin))) return `reads rows of ${origin.name}`;
        this.assumedEmpty.add(origin.sqlName);
      }
    }
    return undefined;
  }

  #follow(phrase: Phrase, { returned, sql }: Said, isCommitted: boolean): void {
    const [table] = rowWrites(phrase).flatMap(({ verb, table }) =>
      verb === "INSERT" && table ? [table] : [],
    );
    if (table && !isCommitted) this.#miscounted.add(table.bare);
    for (const value of table ? returned.filter((each) => !sql.includes(each)) : []) {
      if (table && !this.#countsAlike(table, value)) this.#generated.set(value, table.bare);
    }
    if (!isCommitted) return;
    this.lineage.follow(phrase);
    const routine = phrase.after("CREATE")?.without("OR REPLACE").after("FUNCTION")?.nameAt();
    if (routine) this.#routines.add(routine.bare.toLowerCase());
  }

  /** A table that this plan made numbers its rows from one, here as on the target. */
  #countsAlike(table: SqlName, value: string): boolean {
    const isNew = this.lineage.knows(table) && this.lineage.originsOf(table).length === 0;
    return value === "0" || (/^\d+$/.test(value) && isNew && !this.#miscounted.has(table.bare));
  }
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
