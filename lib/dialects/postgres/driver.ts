import pg from "pg";
import { parseIntoClientConfig } from "pg-connection-string";
import { type Address, revealUrl } from "@/lib/config/address";
import { CONNECT_TIMEOUT_MS, LOCK_WAIT_SECONDS } from "@/lib/connections/limits";
import type { Connection, Driver, RawResult, ServerError } from "@/lib/connections/session";
import { codeOf, messageOf } from "@/lib/core/errors";
import { copy } from "./copy-protocol";

export const driver: Driver = {
  connect,
  beginReadOnly: `BEGIN ISOLATION LEVEL REPEATABLE READ, READ ONLY; SET LOCAL lock_timeout = '${LOCK_WAIT_SECONDS}s'`,
  explainError,
};

export function clientConfig(address: Address): pg.PoolConfig {
  return {
    application_name: "signalbox",
    ...parseIntoClientConfig(revealUrl(address)),
    // The parser leaves some characters of these two encoded.
    host: address.host,
    database: address.database || undefined,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
  };
}

/** Without a listener, a connection that the server drops would end the process. Its next query fails anyway. */
export function survivingDisconnects(pool: pg.Pool): pg.Pool {
  const ignore = () => {};
  return pool.on("error", ignore).on("connect", (client) => client.on("error", ignore));
}

function connect(address: Address): Promise<Connection> {
  // Left to itself, pg takes every sslmode but `disable` for `verify-full`.
  const withMode = (sslmode: string) =>
    open({ ...address, options: { ...address.options, sslmode, uselibpqcompat: "true" } });
  const { sslmode } = address.options;
  if (!sslmode || sslmode === "no-verify") return open(address);
  if (sslmode !== "prefer" && sslmode !== "allow") return withMode(sslmode);
  return withMode("prefer").catch((error: unknown) => {
    if (!/not support SSL/.test(messageOf(error))) throw error;
    return withMode("disable");
  });
}

async function open(address: Address): Promise<Connection> {
  // A query is sent without waiting for the answer to the last, which reading a schema makes use of.
  const config = { ...clientConfig(address), pipeline: true };
  const client = new pg.Client(config);
  let [isOpen, isBusy] = [true, false];
  const onEnd = () => {
    isOpen = false;
  };
  await client.on("error", onEnd).on("end", onEnd).connect();
  return {
    greetedAs: (client as { processID?: number }).processID,
    isOpen: () => isOpen,
    async query<Row>(sql: string, parameters: readonly unknown[] = []) {
      const result = await client.query(sql, [...parameters]);
      return result.rows as Row[];
    },
    async execute(sql, input) {
      await (input === undefined ? client.query(sql) : copy(client, sql, Buffer.from(input)));
    },
    async queryRaw(sql, parameters) {
      isBusy = true;
      return queryRaw(client, sql, parameters).finally(() => {
        isBusy = false;
      });
    },
    copy: (sql, input) => copy(client, sql, input),
    async close() {
      // In pipeline mode, `end` would wait for the statement.
      if (isBusy) client.connection.stream.destroy();
      // Wait for the close, so that the server has let go of the session's locks when the caller goes on.
      await client.end().catch(() => {});
    },
  };
}

const AS_TEXT = { getTypeParser: () => (text: string) => text };

async function queryRaw(client: pg.Client, text: string, parameters: readonly unknown[]): Promise<RawResult> {
  const answer = await client.query({ text, values: [...parameters], rowMode: "array", types: AS_TEXT });
  // Of several statements, libpq gives the result of the last.
  const { fields, rows, rowCount } = [answer].flat().at(-1) ?? answer;
  const columns = fields.map(({ name, dataTypeID, dataTypeModifier }) => {
    return { name, type: dataTypeID, modifier: dataTypeModifier };
  });
  return { columns, rows, count: rowCount ?? 0 };
}

function explainError(error: unknown, sql = ""): ServerError {
  if (!isFromServer(error)) return { reason: reasonWithoutAnswer(error), message: messageOf(error) };
  const row = error.where?.startsWith("COPY ") && error.where;
  const message = [error.message, error.detail, error.hint, row].filter(Boolean).join("\n");
  return {
    reason: reasonOf(error),
    code: error.code,
    sqlState: error.code,
    message,
    offset: offsetOf(error, sql),
  };
}

function isFromServer(error: unknown): error is pg.DatabaseError {
  return error instanceof Error && "severity" in error;
}

function reasonWithoutAnswer(error: unknown): ServerError["reason"] {
  if (/SASL|password/i.test(messageOf(error))) return "sign-in-refused";
  const neverConnected = ["ECONNREFUSED", "ENOTFOUND", "EAI_AGAIN", "ENOENT"].includes(codeOf(error) ?? "");
  return neverConnected ? "unreachable" : "connection-lost";
}

function reasonOf({ code = "" }: pg.DatabaseError): ServerError["reason"] {
  if (code.startsWith("28")) return "sign-in-refused";
  if (code === "55P03") return "lock-timeout";
  if (code === "3D000") return "no-such-database";
  if (code.startsWith("57P") || code.startsWith("08")) return "connection-lost";
  return "other";
}

/** The server counts characters from one; JavaScript counts UTF-16 units from zero. */
function offsetOf({ position }: pg.DatabaseError, sql: string): number | undefined {
  if (!position) return undefined;
  const before = Array.from(sql).slice(0, Number(position) - 1);
  return before.join("").length;
}
