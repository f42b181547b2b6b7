import { setTimeout as sleep } from "node:timers/promises";
import { eq } from "drizzle-orm";
import type { Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import type { ServerProgress } from "@/lib/dialects/activity";
import { repeat } from "@/lib/jobs/repeat";
import type { Store } from "@/lib/store/store";
import { runs } from "@/lib/store/tables";
import { dialectOf, poolOf } from "@/lib/targets/pools";
import type { Journal } from "./journal";
import type { Live } from "./run";

const TICK_MS = 400;

interface Watched {
  readonly store: Store;
  readonly target: Target;
  readonly runId: number;
  readonly journal: Journal;
  /** The server's number for the run's session. */
  readonly sessionId: number;
}

/** Beside a run, tells the store what the target is doing, and the target that someone has cancelled. */
export class Monitor {
  retries = 0;
  #progress?: ServerProgress;
  #watched: Watched;
  readonly #cancel = new AbortController();
  readonly #stop = new AbortController();
  readonly #ticking: Promise<void>;

  constructor(watched: Watched) {
    this.#watched = watched;
    const { signal } = this.#stop;
    const first = sleep(TICK_MS, undefined, { signal }).catch(() => {});
    this.#ticking = first.then(() => repeat(TICK_MS, signal, () => this.#tick()));
  }

  /** Its reason is the name of whoever cancelled. */
  get cancellation(): AbortSignal {
    return this.#cancel.signal;
  }

  /** For work whose progress the server does not know. */
  show(progress: ServerProgress): void {
    this.#progress = progress;
  }

  /** Code runs in a session of its own. */
  follow(sessionId: number): void {
    this.#watched = { ...this.#watched, sessionId };
  }

  /** Waits, so that no cancellation is still on its way to the session. */
  stop(): Promise<void> {
    this.#stop.abort();
    return this.#ticking;
  }

  async #tick(): Promise<void> {
    const { store, target, runId, journal, sessionId } = this.#watched;
    await journal.flush();
    const seen = await poolOf(target)
      .look((session) => this.#read(session))
      .catch(() => ({}));
    const live: Live = { ...seen, retries: this.retries };
    const [row] = await store.db
      .update(runs)
      .set({ live })
      .where(eq(runs.id, runId))
      .returning({ by: runs.cancelledBy });
    if (!row?.by || this.#stop.signal.aborted) return;
    this.#cancel.abort(row.by);
    await poolOf(target).look((session) => dialectOf(target).activity.cancel(session, sessionId));
  }

  async #read(session: Session): Promise<Live> {
    const { target, sessionId } = this.#watched;
    const { activity } = dialectOf(target);
    return {
      progress: this.#progress ?? (await activity.progressOf(session, sessionId)),
      // On MySQL this takes a privilege that the account may lack.
      blockers: await activity.blockersOf(session, sessionId).catch(() => []),
    };
  }
}
