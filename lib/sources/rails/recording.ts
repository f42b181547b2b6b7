import type { Origin } from "@/lib/dialects/reading/lineage";
import type { Snapshot } from "@/lib/schema/snapshot";
import type { Direction, Migration } from "../migration";
import { scratchFault } from "../scratch-fault";
import type { Step } from "../step";
import { committedOf } from "./committed";
import type { Heard } from "./protocol";
import { RowWatch } from "./row-watch";
import type { Setback } from "./setback";
import { isOnTable, stepOf } from "./step-of";
import type { Studio } from "./studio";
import { type Said, transcribe } from "./transcript";

type HasRows = (table: Origin) => Promise<boolean>;

/** An id near this cannot be mistaken for a number that the migration's author wrote. It fits an int. */
const TELLTALE_ID = 2_093_000_000;

/** A run of migrations in one direction. */
export class Recording {
  readonly #studio: Studio;
  readonly #hasRows: HasRows;
  readonly #watch: RowWatch;
  readonly #writingFunctions = new Set<string>();

  static async start(studio: Studio, schema: Snapshot, hasRows: HasRows): Promise<Recording> {
    const { copy, order } = studio;
    await copy.pool.pin((session) => order.dialect.scratch.advanceCounters(session, TELLTALE_ID));
    const recording = new Recording(studio, schema, hasRows);
    await recording.#readWritingFunctions();
    return recording;
  }

  private constructor(studio: Studio, schema: Snapshot, hasRows: HasRows) {
    const routines = schema.objects
      .filter(({ kind }) => kind === "function")
      .map(({ name }) => name.replace(/\(.*/s, "").replace(/^.*\./, "").toLowerCase());
    this.#studio = studio;
    this.#hasRows = hasRows;
    this.#watch = new RowWatch({ tables: studio.order.dialect.schema.outline(schema), routines, hasRows });
  }

  get assumedEmpty(): ReadonlySet<string> {
    return this.#watch.assumedEmpty;
  }

  async record(migration: Migration, direction: Direction): Promise<Step | Setback> {
    const { order, recorder } = this.#studio;
    const { version, up } = migration;
    const { heard, error } = await recorder.ask({
      do: "migrate",
      with: { direction, version, file: up.path },
    });
    // Raised without its module, as old migrations do, it is a NameError that means the same.
    if (error && /IrreversibleMigration$/m.test(`${error.name}\n${error.message}`)) {
      return { cause: "irreversible", reason: "is irreversible", line: error.line };
    }

    const said = await this.#transcribe(heard, migration);
    const committed = committedOf(said, order.dialect);
    // First, because a migration that found no rows often goes on to fail for that reason alone.
    const dependence = await this.#watch.check(said, new Set(committed));
    if (dependence) {
      const reason = `${dependence.reason}, so its SQL depends on data that the scratch copy does not hold.`;
      return { cause: "rows", reason, line: dependence.line };
    }
    const lack = await this.#blameScratch(said);
    if (lack) return lack;
    if (error) {
      return {
        cause: "error",
        reason: `failed in rehearsal with ${error.name}: ${error.message}`,
        line: error.line,
      };
    }
    return outOfHearing(heard, said) ?? stepOf(this.#studio, migration, committed);
  }

  async #transcribe(heard: readonly Heard[], { up }: Migration): Promise<Said[]> {
    const { order, greeting } = this.#studio;
    await this.#noteNewFunctions(heard);
    const hearing = { dialect: order.dialect, file: up.shownAs, writingFunctions: this.#writingFunctions };
    // Rails stamps the environment that it runs in after each migration, and here that is scratch.
    return transcribe(heard, hearing).filter((said) => said.line || !isOnTable(said, greeting.metadataTable));
  }

  async #noteNewFunctions(heard: readonly Heard[]): Promise<void> {
    const making = heard.filter(({ sql, internal }) => !internal && /\b(?:FUNCTION|EXTENSION)\b/i.test(sql));
    if (making.length === 0) return;
    await this.#readWritingFunctions();
    // A function that the migration made, called and dropped is no longer in the catalog.
    const named = making.flatMap(({ sql }) => [...sql.matchAll(/\bFUNCTION\s[^(]*?(\w+)\W*\(/gi)]);
    for (const [, name = ""] of named) this.#writingFunctions.add(name.toLowerCase());
  }

  async #readWritingFunctions(): Promise<void> {
    const { copy, order } = this.#studio;
    const names = await copy.pool.look(order.dialect.catalog.writingFunctions);
    for (const name of names) this.#writingFunctions.add(name);
  }

  /** Also for a failure that the migration rescued: on the target that statement might succeed. */
  async #blameScratch(said: readonly Said[]): Promise<Setback | undefined> {
    const setting = {
      dialect: this.#studio.order.dialect,
      lineage: this.#watch.lineage,
      hasRows: this.#hasRows,
    };
    for (const { sql, complaint, line } of said) {
      const fault = complaint && (await scratchFault({ ...setting, sql, errorText: complaint }));
      if (fault)
        return {
          cause: "scratch",
          reason: `could not be rehearsed, because ${fault}: ${complaint.trim()}`,
          line,
        };
    }
    return undefined;
  }
}

function outOfHearing(heard: readonly Heard[], said: readonly Said[]): Setback | undefined {
  const bypass = heard.find(({ unheard }) => unheard);
  if (bypass) {
    return {
      cause: "unrecordable",
      reason: "uses raw_connection, whose SQL cannot be recorded.",
      line: bypass.line,
    };
  }
  const stray = said.find(({ elsewhere, internal }) => elsewhere && !internal);
  const reason = "uses a second connection, so its SQL may be meant for another database.";
  return stray && { cause: "unrecordable", reason, line: stray.line };
}
