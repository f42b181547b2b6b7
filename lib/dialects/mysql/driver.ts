import type mysql from "mysql2/promise";
import type { Address } from "@/lib/config/address";
import { CONNECT_TIMEOUT_MS, LOCK_WAIT_SECONDS } from "@/lib/connections/limits";
import type { Connection, Driver, ServerError } from "@/lib/connections/session";
import { codeOf, messageOf } from "@/lib/core/errors";
import { queryBatch } from "./batch";
import { queryRaw } from "./raw-query";
import { signIn } from "./sign-in";
import { tlsOptions } from "./tls";

export const driver: Driver = {
  connect,
  beginReadOnly: "START TRANSACTION READ ONLY",
  explainError,
};

async function connect(address: Address): Promise<Connection> {
  // It is slow to load, and work on PostgreSQL alone never needs it.
  const { default: library } = await import("mysql2/promise");
  const options = optionsOf(address);
  const opened = await signIn(address, (changes) => library.createConnection({ ...options, ...changes }));
  // The default is a day or a year. If this fails, so does the query that is queued behind it.
  opened.query(`SET SESSION lock_wait_timeout = ${LOCK_WAIT_SECONDS}`).catch(() => {});
  return connectionOf(opened);
}

function optionsOf(address: Address): mysql.ConnectionOptions {
  const { host, port, user, password, database } = address;
  return {
    ...(host.startsWith("/") ? { socketPath: host } : { host, port }),
    user,
    password: password?.reveal(),
    database: database || undefined,
    ssl: tlsOptions(address.options),
    charset: "utf8mb4",
    supportBigNumbers: true,
    bigNumberStrings: true,
    dateStrings: true,
    // IGNORE_SPACE is on by default in this driver alone, and would end up in the sql_mode of routines.
    flags: ["-IGNORE_SPACE", "-LOCAL_FILES"],
    connectTimeout: CONNECT_TIMEOUT_MS,
  };
}

function connectionOf(connection: mysql.Connection): Connection {
  let isOpen = true;
  const onEnd = () => {
    isOpen = false;
  };
  connection.on("error", onEnd).on("end", onEnd);
  return {
    isOpen: () => isOpen,
    async query<Row>(sql: string, parameters?: readonly unknown[]) {
      const [rows] = await connection.query(sql, parameters && [...parameters]);
      return rows as Row[];
    },
    async execute(sql) {
      await connection.query(sql);
    },
    queryRaw: (sql, parameters) => queryRaw(connection, sql, parameters),
    queryBatch: (statements) => queryBatch(connection, statements),
    close: async () => connection.destroy(),
  };
}

const REASONS: Readonly<Record<string, ServerError["reason"]>> = {
  ECONNREFUSED: "unreachable",
  ENOTFOUND: "unreachable",
  ER_ACCESS_DENIED_ERROR: "sign-in-refused",
  ER_ACCESS_DENIED_NO_PASSWORD_ERROR: "sign-in-refused",
  ER_DBACCESS_DENIED_ERROR: "sign-in-refused",
  ER_BAD_DB_ERROR: "no-such-database",
  ER_LOCK_WAIT_TIMEOUT: "lock-timeout",
  ER_SERVER_SHUTDOWN: "connection-lost",
};

function explainError(error: unknown, sql = ""): ServerError {
  const message = messageOf(error);
  const { sqlState: state, errno } = Object(error) as { sqlState?: string; errno?: number };
  // 70100 is what MariaDB answers on a connection that was killed.
  const isLost = !state || (state === "70100" && /connection/i.test(message));
  const reason = REASONS[codeOf(error) ?? ""] ?? (isLost ? "connection-lost" : "other");
  const offset = offsetOf(message, sql);
  return { reason, code: codeOf(error), sqlState: state || undefined, number: errno, message, offset };
}

/** A syntax error quotes the text from the fault onwards, and gives its line. */
function offsetOf(message: string, sql: string): number | undefined {
  const [, near, line] = /near '(.*)' at line (\d+)$/s.exec(message) ?? [];
  if (near === undefined) return undefined;
  if (near === "") return sql.length;
  const linesBefore = sql.split("\n").slice(0, Number(line) - 1);
  const offset = sql.indexOf(near.replace(/\.\.\.$/, ""), linesBefore.join("\n").length);
  return offset < 0 ? undefined : offset;
}
