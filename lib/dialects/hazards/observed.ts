import type { Session } from "@/lib/connections/session";
import type { TableOutline } from "@/lib/schema/outline";

/** What a statement did in rehearsal to the tables from before the plan, by their names in the snapshot. */
export interface Observed {
  /** Those that its transaction did not hold yet. */
  readonly took: readonly TableLock[];
  /** What takes longer the larger the table is. */
  readonly work: readonly Work[];
  /** The blocking locks that were held during that work. */
  readonly held: readonly TableLock[];
  /** How many statements of its transaction follow it. Its locks are held through them all. */
  readonly heldFor?: number;
  /** On MySQL, the cheapest way that the server accepts. */
  readonly how?: string;
}

export interface TableLock {
  readonly table: string;
  /** The server's name for it. */
  readonly mode: string;
  readonly blocks: "nothing" | "writes" | "reads and writes";
}

export interface Work {
  readonly table: string;
  readonly did: "rewrote" | "indexed" | "scanned";
}

/** Is told of a statement just before it runs on scratch. What it gives is called just after. */
export type Watcher = (sql: string, inTransaction: boolean) => Promise<() => Promise<Observed | undefined>>;

export type StartWatching = (session: Session, tables: readonly TableOutline[]) => Promise<Watcher>;

export const UNSEEN = async () => undefined;

export function blockingOf({ held }: Observed, table: string): TableLock["blocks"] {
  const all = held.filter((lock) => lock.table === table).map(({ blocks }) => blocks);
  return all.find((blocks) => blocks === "reads and writes") ?? all[0] ?? "nothing";
}
