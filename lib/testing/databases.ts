import { randomBytes } from "node:crypto";
import { inject, onTestFinished } from "vitest";
import { parseAddress, revealUrl } from "@/lib/config/address";
import { Pool } from "@/lib/connections/pool";
import { driver as mysql } from "@/lib/dialects/mysql/driver";
import { driver as postgres } from "@/lib/dialects/postgres/driver";

const drivers = { postgres, mysql };

/** The URLs of the servers that start-servers.ts started, by name. A server that is not installed is absent. */
export const servers = inject("servers");

/** A new, empty database on the named server, dropped when the test ends. */
export async function createDatabase(server) {
  const serverAddress = parseAddress(servers[server]);
  const driver = drivers[serverAddress.dialect];
  const name = `test_${randomBytes(6).toString("hex")}`;
  const address = { ...serverAddress, database: name };
  const admin = new Pool(driver, { name: server, address: serverAddress });
  const pool = new Pool(driver, { name, address });

  await admin.pin((session) => session.execute(`CREATE DATABASE ${name}`));
  onTestFinished(async () => {
    await pool.close();
    const force = driver === postgres ? " WITH (FORCE)" : "";
    await admin.pin((session) => session.execute(`DROP DATABASE IF EXISTS ${name}${force}`));
    await admin.close();
  });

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
  };
}
