import { randomBytes } from "node:crypto";
import { inject, onTestFinished } from "vitest";
import { parseAddress, revealUrl } from "@/lib/config/address";
import { Pool } from "@/lib/connections/pool";
import { driver as mysql } from "@/lib/dialects/mysql/driver";
import { driver as postgres } from "@/lib/dialects/postgres/driver";
import { STORE_TEMPLATE } from "./templates";

const drivers = { postgres, mysql };

/** The URLs of the servers that start-servers.ts started, by name. A server that is not installed is absent. */
export const servers = inject("servers");

const administrators = new Map();

/** One session for each server, since opening one costs more than making a database does. */
async function administratorOf(server) {
  const url = servers[server];
  const last = administrators.get(url);
  const known = await last?.catch(() => undefined);
  if (known?.session.isOpen()) return known;
  if (administrators.get(url) === last) administrators.set(url, connectAdministrator(parseAddress(url)));
  return administrators.get(url);
}

async function connectAdministrator(address) {
  const session = await drivers[address.dialect].connect(address);
  if (address.dialect !== "postgres") return { session, creating: "", dropping: "" };
  const [{ server_version }] = await session.query("SHOW server_version");
  // Since 15, the default is to copy the template page by page through the log, which takes five times as long.
  const creating = Number.parseInt(server_version, 10) >= 15 ? "STRATEGY FILE_COPY" : "";
  return { session, creating, dropping: "WITH (FORCE)" };
}

/** A new, empty database on the named server, dropped when the test ends. */
export async function createDatabase(server) {
  return untilTestEnds(await createLastingDatabase(server));
}

/** A new store whose migrations have run, dropped when the test ends. */
export async function createStore() {
  return untilTestEnds(await createLastingDatabase("postgres", STORE_TEMPLATE));
}

function untilTestEnds({ drop, ...database }) {
  onTestFinished(drop);
  return database;
}

/** A new database, empty or a copy of `template`, that stays until `drop` is called. */
export async function createLastingDatabase(server, template = undefined) {
  const name = `test_${randomBytes(6).toString("hex")}`;
  const address = { ...parseAddress(servers[server]), database: name };
  const pool = new Pool(drivers[address.dialect], { name, address });
  const { session, creating } = await administratorOf(server);
  await session.execute(`CREATE DATABASE ${name} ${template ? `TEMPLATE ${template}` : ""} ${creating}`);

  return {
    name,
    address,
    url: revealUrl(address),
    pool,
    query: (sql) => pool.pin((session) => session.query(sql)),
    /** Runs the statements one by one, in one session. */
    execute: (...statements) =>
      pool.pin(async (session) => {
        for (const sql of statements) await session.execute(sql);
      }),
    async drop() {
      await pool.close();
      const { session, dropping } = await administratorOf(server);
      await session.execute(`DROP DATABASE IF EXISTS ${name} ${dropping}`);
    },
  };
}

/** A table whose column `seq` counts from 0 to `last`, in words that every server takes. */
export function counting(last) {
  const digits = `(${[..."0123456789"].map((digit) => `SELECT ${digit} AS n`).join(" UNION ALL ")})`;
  const places = [...String(last)].map((_, place) => place);
  const sum = places.map((place) => `d${place}.n * ${10 ** place}`).join(" + ");
  const tables = places.map((place) => `${digits} d${place}`).join(", ");
  return `(SELECT ${sum} AS seq FROM ${tables} WHERE ${sum} <= ${last}) numbers`;
}
