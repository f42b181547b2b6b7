import pg from "pg";
import type { CopiedData } from "@/lib/connections/session";

interface CopyConnection {
  sendCopyFromChunk(chunk: Buffer): void;
  endCopyFrom(): void;
}

/** pg-copy-streams would do this, but pg lets only its own kind of query onto a pipelined connection. */
class CopyQuery extends pg.Query {
  input: Buffer = Buffer.alloc(0);
  #output = Buffer.alloc(0);
  #length = 0;

  get output(): Buffer {
    return this.#output.subarray(0, this.#length);
  }

  handleCopyInResponse(connection: CopyConnection): void {
    connection.sendCopyFromChunk(this.input);
    connection.endCopyFrom();
  }

  /** The chunk is a view of a buffer that pg uses again. */
  handleCopyData({ chunk }: { chunk: Buffer }): void {
    const needed = this.#length + chunk.length;
    if (needed > this.#output.length) this.#output = Buffer.concat([this.#output], 2 * needed);
    this.#output.set(chunk, this.#length);
    this.#length = needed;
  }
}

/** Nothing else may be sent until it has ended. */
export function copy(client: pg.Client, sql: string, input?: Buffer): Promise<CopiedData> {
  return new Promise((resolve, reject) => {
    const query = new CopyQuery(sql, (error, result) =>
      error ? reject(error) : resolve({ bytes: query.output, count: result.rowCount ?? 0 }),
    );
    if (input) query.input = input;
    client.query(query);
  });
}
