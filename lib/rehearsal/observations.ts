import type { Session } from "@/lib/connections/session";
import type { Dialect } from "@/lib/dialects/dialect";
import type { Observed, Watcher } from "@/lib/dialects/hazards/observed";
import type { Snapshot } from "@/lib/schema/snapshot";
import type { Step } from "@/lib/sources/step";
import type { Observer, Position } from "./executor";

interface Note {
  readonly observed?: Observed;
  readonly inTransaction: boolean;
}

/** Watches what each statement does to the tables that were there before the plan. */
export class Observations implements Observer {
  readonly #steps: readonly Step[];
  /** By step and statement. */
  readonly #notes: Note[][];
  #watcher?: Watcher;
  #after?: () => Promise<Note>;

  constructor(steps: readonly Step[]) {
    this.#steps = steps;
    this.#notes = steps.map(() => []);
  }

  async start(session: Session, dialect: Dialect, before: Snapshot): Promise<void> {
    const tables = dialect.schema.outline(before).filter(({ holdsRows }) => holdsRows);
    if (tables.length > 0) this.#watcher = await dialect.watch(session, tables);
  }

  async beforeStatement({ step, statement }: Position, inTransaction: boolean): Promise<void> {
    const { sql = "", role } = this.#steps[step]?.statements[statement] ?? {};
    const look = role === "migration" ? await this.#watcher?.(sql, inTransaction) : undefined;
    this.#after = async () => ({ observed: await look?.(), inTransaction });
  }

  async afterStatement({ step }: Position): Promise<void> {
    if (this.#after) this.#notes[step]?.push(await this.#after());
  }

  /** The steps, with what was seen of each statement. */
  attached(): Step[] {
    const steps = [...this.#steps];
    let following = 0;
    for (const [index, step] of [...steps.entries()].reverse()) {
      const notes = this.#notes[index] ?? [];
      const statements = [...step.statements];
      if (!steps[index + 1]?.sharesTransaction) following = 0;
      for (const [position, statement] of [...statements.entries()].reverse()) {
        const { observed, inTransaction } = notes[position] ?? {};
        if (!inTransaction) following = 0;
        if (observed) statements[position] = { ...statement, observed: { ...observed, heldFor: following } };
        if (inTransaction && statement.role === "migration") following++;
      }
      steps[index] = { ...step, statements };
    }
    return steps;
  }
}
