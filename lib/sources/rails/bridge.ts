import type { Pool } from "@/lib/connections/pool";
import type { PinnedSession } from "@/lib/connections/session";
import type { Dialect } from "@/lib/dialects/dialect";
import type { BridgeRequest } from "./protocol";

interface Loan {
  readonly session: PinnedSession;
  giveBack(): Promise<void>;
}

/** The sessions of the bundled Ruby. Whatever it asks to connect to, they are all of one pool. */
export class Bridge {
  readonly #pool: Pool;
  readonly #dialect: Dialect;
  readonly #loans = new Map<number, Loan>();
  #lastId = 0;
  #isSealed = false;

  constructor(pool: Pool, dialect: Dialect) {
    this.#pool = pool;
    this.#dialect = dialect;
  }

  /** Never throws: an error is for Ruby to raise. */
  async serve(request: BridgeRequest): Promise<unknown> {
    try {
      if (request.do === "open") return { id: await this.#open(request.dialect) };
      if (request.do === "close") return await this.#close(request.id);
      const loan = this.#loans.get(request.id);
      if (!loan) throw new Error("The connection is closed.");
      return { result: await loan.session.queryRaw(request.sql, request.values) };
    } catch (error) {
      const { message, sqlState, number } = this.#dialect.driver.explainError(error);
      return { error: { message, state: sqlState, number } };
    }
  }

  /** No further session is opened. */
  seal(): void {
    this.#isSealed = true;
  }

  async closeAll(): Promise<void> {
    this.seal();
    await Promise.all([...this.#loans.keys()].map((id) => this.#close(id)));
  }

  async #open(dialect: string): Promise<number> {
    if (this.#isSealed)
      throw new Error("It opened a second connection, which may be meant for another database");
    if (dialect !== this.#dialect.name) {
      throw new Error(
        `It opened a ${dialect} connection, while it may reach only one ${this.#dialect.name} database`,
      );
    }
    const id = ++this.#lastId;
    this.#loans.set(id, await this.#borrow());
    return id;
  }

  #borrow(): Promise<Loan> {
    return new Promise((resolve, reject) => {
      const lent = this.#pool.pin(
        (session) =>
          new Promise<void>((end) => {
            const giveBack = () => {
              end();
              return lent;
            };
            resolve({ session, giveBack });
          }),
      );
      lent.catch(reject);
    });
  }

  async #close(id: number): Promise<void> {
    const loan = this.#loans.get(id);
    this.#loans.delete(id);
    await loan?.giveBack();
  }
}
