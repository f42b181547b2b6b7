import type { Target } from "@/lib/config/project";
import type { Variables } from "@/lib/config/variables";
import type { PinnedSession } from "@/lib/connections/session";
import { failure } from "@/lib/core/errors";
import type { ServerProgress } from "@/lib/dialects/activity";
import type { Encryption, TableCopy } from "@/lib/dialects/transfer";
import { dialectOf, poolOf } from "@/lib/targets/pools";
import { type Cipher, cipherFor } from "./encryption";
import { TableEnd } from "./table-end";
import { TableMove } from "./table-move";

export interface Destination {
  readonly session: PinnedSession;
  readonly signal: AbortSignal;
  onProgress(progress: ServerProgress): void;
}

/** Copies the tables of one plan, all from one snapshot of their source. */
export class Copier {
  /** A sentence for each table that is done. */
  readonly results: string[] = [];
  readonly #source: Target;
  readonly #target: Target;
  readonly #ciphers = new Map<Encryption | undefined, Cipher>();
  #reading?: Promise<PinnedSession>;
  #finish = () => {};

  /** Throws at once if a key is missing. */
  constructor(source: Target, target: Target, copies: readonly TableCopy[], variables: Variables) {
    this.#source = source;
    this.#target = target;
    const needed = new Set(
      copies.flatMap(({ columns }) => columns.flatMap(({ encryption }) => encryption ?? [])),
    );
    for (const encryption of needed) this.#ciphers.set(encryption, cipherFor(encryption, variables));
  }

  async copy(copy: TableCopy, { session, signal, onProgress }: Destination): Promise<void> {
    this.#reading ??= this.#openSource();
    for (const sql of dialectOf(this.#target).transfer.settings) await session.execute(sql);
    const from = await endOf(this.#source, await this.#reading, copy, "from");
    const to = await endOf(this.#target, session, copy, "to");
    const ciphers = copy.columns.map(({ encryption }) => this.#ciphers.get(encryption));
    const onRows = (done: number, total: number) =>
      onProgress({ phase: `copying ${copy.name}`, share: done / total });
    this.results.push(await new TableMove(from, to, ciphers).run({ signal, onRows }));
  }

  close(): void {
    this.#finish();
  }

  #openSource(): Promise<PinnedSession> {
    const { settings, beginSnapshot } = dialectOf(this.#source).transfer;
    return new Promise((resolve, reject) => {
      const lent = poolOf(this.#source).pin(async (session) => {
        for (const sql of [...settings, ...beginSnapshot]) await session.execute(sql);
        await new Promise<void>((finish) => {
          this.#finish = finish;
          resolve(session);
        });
      });
      lent.catch(reject);
    });
  }
}

/** The target's fingerprint has been checked, but the source may have changed since the plan was made. */
async function endOf(
  target: Target,
  session: PinnedSession,
  copy: TableCopy,
  side: "from" | "to",
): Promise<TableEnd> {
  const dialect = dialectOf(target);
  const found = await dialect.transfer.describe(session, copy[side]);
  const columns = copy.columns.flatMap(
    ({ name, type }) =>
      found.find((each) => each.name === name && (side === "to" || each.type === type)) ?? [],
  );
  const isWhole = side === "to" || found.length === columns.length + (copy.passedOver ?? 0);
  if (columns.length === copy.columns.length && isWhole)
    return new TableEnd(dialect, session, { sqlName: copy[side], columns });
  throw failure(
    "plan_stale",
    `The columns of ${copy[side]} on ${target.name} have changed since the plan was made.`,
  );
}
