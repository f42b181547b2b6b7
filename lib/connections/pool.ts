import { type Address, describeServer } from "@/lib/config/address";
import { failure, toProblem } from "@/lib/core/errors";
import { LOCK_WAIT_SECONDS } from "./limits";
import type { Driver, PinnedSession, Session } from "./session";
import { type Loan, type Place, Stock } from "./stock";

export interface PoolSettings {
  /** What errors call this database, such as `shop@production`. */
  readonly name: string;
  readonly address: Address;
  /** Statements that each session runs first. */
  readonly setup?: readonly string[];
  /** Where it shares its connections with the pools of the same key. Without this, it has its own. */
  readonly shared?: { readonly stock: Stock; readonly key: string };
  /** Throws if the database may not be used. */
  admit?(): Promise<void>;
}

/** The connections to one database. */
export class Pool {
  readonly #driver: Driver;
  readonly #settings: PoolSettings;
  readonly #stock: Stock;
  readonly #place: Place;
  readonly #loans = new Set<Promise<unknown>>();

  constructor(driver: Driver, settings: PoolSettings) {
    this.#driver = driver;
    this.#settings = settings;
    const { address, shared } = settings;
    const server = describeServer(address);
    const label = `${address.user}@${server}/${address.database}`;
    this.#stock = shared?.stock ?? new Stock();
    this.#place = { key: shared?.key ?? "", server, label, connect: () => driver.connect(address) };
  }

  /** Lends a session that cannot write. */
  look<Result>(work: (session: Session) => Promise<Result>): Promise<Result> {
    return this.#track(this.#look(work));
  }

  /** Lends a session that may write, and closes it afterwards, so no lock or setting outlives the work. */
  pin<Result>(work: (session: PinnedSession) => Promise<Result>): Promise<Result> {
    return this.#track(this.#pin(work));
  }

  /** Waits for the sessions that are lent out. */
  async close(): Promise<void> {
    while (this.#loans.size > 0) await Promise.allSettled(this.#loans);
    await this.#stock.retire(this.#place.key);
  }

  #track<Result>(loan: Promise<Result>): Promise<Result> {
    const tracked = loan.finally(() => this.#loans.delete(tracked));
    this.#loans.add(tracked);
    return tracked;
  }

  async #look<Result>(work: (session: Session) => Promise<Result>): Promise<Result> {
    const { connection, giveBack } = await this.#borrowAndSend(this.#driver.beginReadOnly);
    try {
      await this.#setUp(connection);
      const result = await work(connection);
      await connection.execute("ROLLBACK");
      await giveBack("reuse");
      return result;
    } catch (error) {
      await giveBack("discard");
      if (this.#driver.explainError(error).reason !== "lock-timeout") throw error;
      throw failure(
        "table_locked",
        `${this.#settings.name} could not be read: another session has held a table locked for ${LOCK_WAIT_SECONDS} seconds.`,
        "Try again when that session has ended.",
      );
    }
  }

  async #pin<Result>(work: (session: PinnedSession) => Promise<Result>): Promise<Result> {
    const { connection, giveBack } = await this.#borrowAndSend();
    try {
      await this.#setUp(connection);
      return await work(connection);
    } finally {
      await giveBack("discard");
    }
  }

  /** A connection that lay idle may have been dropped with no word, and its first statement shows that. */
  async #borrowAndSend(first?: string): Promise<Loan> {
    await this.#settings.admit?.();
    for (;;) {
      const loan = await this.#stock.borrow(this.#place).catch((error: unknown) => {
        throw toProblem(error).code === "unexpected" ? this.#connectionFailure(error) : error;
      });
      try {
        if (first || loan.isReused) await loan.connection.execute(first ?? "SELECT 1");
        return loan;
      } catch (error) {
        await loan.giveBack("discard");
        if (!loan.isReused) throw this.#connectionFailure(error);
      }
    }
  }

  async #setUp(session: Session): Promise<void> {
    for (const sql of this.#settings.setup ?? []) {
      await session.execute(sql).catch((error: unknown) => {
        const { message } = this.#driver.explainError(error);
        throw failure(
          "session_setup_failed",
          `${this.#settings.name} rejected "${sql}": ${message}`,
          "Check the target's after_connect and search_path.",
        );
      });
    }
  }

  #connectionFailure(error: unknown): Error {
    const { name, address } = this.#settings;
    const { reason, message } = this.#driver.explainError(error);
    const server = describeServer(address);
    switch (reason) {
      case "sign-in-refused":
        return failure(
          "sign_in_refused",
          `${name} at ${server} did not let user "${address.user}" in: ${message}`,
          "Check the user and the password in its URL.",
        );
      case "no-such-database":
        return failure(
          "no_such_database",
          `${name}: the server at ${server} has no database "${address.database}".`,
          "Create the database, or correct its name in the URL.",
        );
      default:
        return failure(
          "unreachable",
          `${name} cannot be reached at ${server}: ${message}`,
          "Check that the server is running, and the host and port in its URL.",
        );
    }
  }
}
