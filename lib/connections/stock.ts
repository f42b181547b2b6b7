import type { ConnectionLimits } from "@/lib/config/project";
import { failure } from "@/lib/core/errors";
import { LONGEST_TIMER_MS } from "@/lib/core/limits";
import { QUEUE_TIMEOUT_MS } from "./limits";
import type { Connection } from "./session";

/** One distinct way to connect. */
export interface Place {
  readonly key: string;
  readonly server: string;
  /** For people, with no secret. */
  readonly label: string;
  connect(): Promise<Connection>;
}

export interface Loan {
  readonly connection: Connection;
  readonly isReused: boolean;
  giveBack(fate: "reuse" | "discard"): Promise<void>;
}

export interface Usage extends Omit<Place, "connect"> {
  readonly busy: number;
  readonly idle: number;
}

/** Room for one connection. */
interface Slot {
  readonly place: Place;
  connection?: Connection;
  /** Set while it is idle. */
  expiry?: NodeJS.Timeout;
  isRetired?: boolean;
  /** The closing of the connection whose room it took. */
  readonly vacated?: Promise<void>;
}

interface Waiter {
  readonly place: Place;
  serve(slot: Slot): void;
}

const UNLIMITED: ConnectionLimits = {
  perServer: Number.POSITIVE_INFINITY,
  total: Number.POSITIVE_INFINITY,
  idleSeconds: 30,
};

/** The connections of many pools, under common caps. The drivers' own pools know nothing of each other. */
export class Stock {
  limits = UNLIMITED;
  /** From the least recently used. */
  readonly #slots = new Set<Slot>();
  readonly #waiters = new Set<Waiter>();

  async borrow(place: Place): Promise<Loan> {
    const slot = await this.#waitForRoom(place);
    const isReused = slot.connection?.isOpen() ?? false;
    try {
      await slot.vacated;
      const connection = isReused && slot.connection ? slot.connection : await place.connect();
      slot.connection = connection;
      return { connection, isReused, giveBack: (fate) => this.#takeBack(slot, fate) };
    } catch (error) {
      await this.#takeBack(slot, "discard");
      throw error;
    }
  }

  /** Closes the idle connections with this key, or with any, and the others as they come back. */
  async retire(key?: string): Promise<void> {
    const slots = [...this.#slots].filter(({ place }) => key === undefined || place.key === key);
    for (const slot of slots) slot.isRetired = true;
    await Promise.all(slots.filter(({ expiry }) => expiry).map((slot) => this.#takeBack(slot, "discard")));
  }

  usage(): Usage[] {
    const byKey = new Map<string, Usage>();
    for (const {
      place: { key, server, label },
      expiry,
    } of this.#slots) {
      const { busy = 0, idle = 0 } = byKey.get(key) ?? {};
      byKey.set(key, {
        key,
        server,
        label,
        busy: busy + Number(!expiry),
        idle: idle + Number(Boolean(expiry)),
      });
    }
    return [...byKey.values()];
  }

  #waitForRoom(place: Place): Promise<Slot> {
    const slot = this.#roomFor(place);
    if (slot) return Promise.resolve(slot);
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.#waiters.delete(waiter);
        reject(noRoom(place));
      }, QUEUE_TIMEOUT_MS);
      const serve = (given: Slot) => {
        clearTimeout(timer);
        resolve(given);
      };
      const waiter = { place, serve };
      this.#waiters.add(waiter);
    });
  }

  #roomFor(place: Place): Slot | undefined {
    const all = [...this.#slots];
    const own = all.findLast((slot) => slot.expiry && slot.place.key === place.key);
    if (own) return claim(own);

    const onServer = all.filter((slot) => slot.place.server === place.server);
    const isServerFull = onServer.length >= this.limits.perServer;
    const mustEvict = isServerFull || all.length >= this.limits.total;
    const evicted = mustEvict ? (isServerFull ? onServer : all).find(({ expiry }) => expiry) : undefined;
    if (mustEvict && !evicted) return undefined;
    if (evicted) this.#slots.delete(claim(evicted));
    const slot = { place, vacated: evicted?.connection?.close() };
    this.#slots.add(slot);
    return slot;
  }

  async #takeBack(slot: Slot, fate: "reuse" | "discard"): Promise<void> {
    const isKept = fate === "reuse" && !slot.isRetired;
    // Its room is free only once it is closed.
    if (!isKept) await claim(slot).connection?.close();
    this.#slots.delete(slot);
    if (isKept) {
      const idleMs = Math.min(1000 * this.limits.idleSeconds, LONGEST_TIMER_MS);
      slot.expiry = setTimeout(() => void this.#takeBack(slot, "discard"), idleMs).unref();
      this.#slots.add(slot);
    }
    for (const waiter of this.#waiters) {
      const room = this.#roomFor(waiter.place);
      if (!room) continue;
      this.#waiters.delete(waiter);
      waiter.serve(room);
    }
  }
}

function claim(slot: Slot): Slot {
  clearTimeout(slot.expiry);
  slot.expiry = undefined;
  return slot;
}

function noRoom({ server }: Place): Error {
  return failure(
    "too_many_connections",
    `All the connections that Signalbox may have to ${server} have been in use for ${QUEUE_TIMEOUT_MS / 1000} seconds.`,
    "Try again, or raise connections.per_server or connections.total in signalbox.yml.",
  );
}
