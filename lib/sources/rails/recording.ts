import { listOf } from "@/lib/core/words";
import type { Snapshot } from "@/lib/schema/snapshot";
import type { Direction, Migration } from "../migration";
import { TELLTALE_ID } from "../row-dependence";
import { scratchFault } from "../scratch-fault";
import type { Step } from "../step";
import { committedOf } from "./committed";
import type { Heard } from "./protocol";
import { type Dependence, merged, RowWatch, type Watched } from "./row-watch";
import { type Setback, setbackIn } from "./setback";
import { isOnTable, stepOf } from "./step-of";
import type { Studio } from "./studio";
import { type Said, transcribe } from "./transcript";

/** What came of running one migration. Its step is exact only if there is nothing else. */
export interface Take {
  readonly step: Step;
  readonly dependence?: Dependence;
  readonly setback?: Setback;
}

/** A run of migrations in one direction. */
export class Recording {
  readonly watch: RowWatch;
  readonly #studio: Studio;
  readonly #writingFunctions = new Set<string>();

  static async start(studio: Studio, schema: Snapshot, lacksRows: Watched["lacksRows"]): Promise<Recording> {
    const { copy, order } = studio;
    await copy.pool.pin((session) => order.dialect.scratch.advanceCounters(session, TELLTALE_ID));
    const tables = order.dialect.schema.outline(schema);
    const isCopied = (sqlName: string) => order.workshop.isCopied(sqlName);
    const recording = new Recording(studio, new RowWatch({ schema, tables, lacksRows, isCopied }));
    await recording.#readWritingFunctions();
    return recording;
  }

  private constructor(studio: Studio, watch: RowWatch) {
    this.#studio = studio;
    this.watch = watch;
  }

  async record(migration: Migration, direction: Direction): Promise<Take> {
    const { order, recorder } = this.#studio;
    const answer = await recorder.run(migration, direction);
    const { heard, error } = answer;
    const said = await this.#transcribe(heard, migration);
    const committed = committedOf(said, order.dialect);
    const step = stepOf(this.#studio, migration, committed);
    // Raised without its module, as old migrations do, it is a NameError that means the same.
    if (error && /IrreversibleMigration$/m.test(`${error.name}\n${error.message}`)) {
      return { step, setback: { cause: "irreversible", reason: "is irreversible", line: error.line } };
    }

    const read = await this.watch.check(said, new Set(committed));
    const lack = await this.#blameScratch(said);
    const inRuby = setbackIn(answer, recorder, "in rehearsal");
    const dependence = merged([read, lack].flatMap((each) => (each && "tables" in each ? [each] : [])));
    return {
      step,
      dependence,
      setback: lack && "cause" in lack ? lack : (outOfHearing(heard, said) ?? inRuby),
    };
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
    const named = making.flatMap(({ sql }) => [
      ...sql.matchAll(/\bFUNCTION\s[^(]{0,300}?\b(\w+)["`\s]*\(/gi),
    ]);
    for (const [, name = ""] of named) this.#writingFunctions.add(name.toLowerCase());
  }

  async #readWritingFunctions(): Promise<void> {
    const { copy, order } = this.#studio;
    const names = await copy.pool.look(order.dialect.catalog.writingFunctions);
    for (const name of names) this.#writingFunctions.add(name);
  }

  /** Also for a failure that the migration rescued: on the target that statement might succeed. */
  async #blameScratch(said: readonly Said[]): Promise<Setback | Dependence | undefined> {
    const { watch } = this;
    const setting = {
      dialect: this.#studio.order.dialect,
      lineage: watch.lineage,
      hasRows: watch.lacksRows.bind(watch),
    };
    for (const { sql, complaint, line } of said) {
      const fault = complaint && (await scratchFault({ ...setting, sql, errorText: complaint }));
      if (!fault) continue;
      const tables = fault.tables.map(({ name }) => name);
      const copyHelps = fault.tables.every(({ holdsRows }) => holdsRows);
      return tables.length > 0
        ? { reason: `needs rows of ${listOf(tables)}`, line, tables, copyHelps }
        : {
            cause: "scratch",
            reason: `could not be rehearsed, because ${fault.reason}: ${complaint.trim()}`,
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
