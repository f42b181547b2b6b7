import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { drizzle, type NodePgDatabase } from "drizzle-orm/node-postgres";
import { migrate } from "drizzle-orm/node-postgres/migrator";
import pg from "pg";
import { parseAddress } from "@/lib/config/address";
import { failure, messageOf, toProblem } from "@/lib/core/errors";
import { installedPath } from "@/lib/core/installation";
import { processWide } from "@/lib/core/process-wide";
import { releaseAtEnd } from "@/lib/core/release";
import { clientConfig, survivingDisconnects } from "@/lib/dialects/postgres/driver";
import type { EmbeddedServer } from "@/lib/embedded/launch";
import { postgresRecipe } from "@/lib/embedded/postgres-recipe";
import { joinSharedServer } from "@/lib/embedded/shared-server";
import { requireNotNewer, STORE_TOO_NEW } from "./newer-store";
import { announce, type Presence } from "./presence";
import { ownFolder } from "./whereabouts";

export type Transaction = Parameters<Parameters<NodePgDatabase["transaction"]>[0]>[0];

/** Signalbox's own database. */
export interface Store {
  readonly db: NodePgDatabase;
  readonly pool: pg.Pool;
  readonly presence: Presence;
  close(): Promise<void>;
}

const MIGRATING = 0x5342_4d49;

const stores = processWide("stores", () => new Map<string, Promise<Store>>());

/** The project's store, opened on first use and again if its server has gone away. */
export async function storeOf(root: string): Promise<Store> {
  const last = stores.get(root);
  const store = await last?.catch(() => undefined);
  if (store?.presence.isHeld()) return store;
  // Another caller may have begun to reopen it in the meantime.
  if (stores.get(root) !== last) return storeOf(root);

  void store?.close();
  const opening = openStore(root);
  stores.set(root, opening);
  releaseAtEnd(closeStores);
  return opening;
}

async function closeStores(): Promise<void> {
  const opened = [...stores.values()];
  stores.clear();
  await Promise.allSettled(opened.map(async (store) => (await store).close()));
}

async function openStore(root: string): Promise<Store> {
  const server = await findServer(root).catch(unavailable);
  const pool = survivingDisconnects(new pg.Pool(clientConfig(server.address)));
  const disconnect = () => pool.end().then(server.release);
  try {
    await bringUpToDate(pool);
    const presence = await announce(pool);
    const close = () => {
      presence.leave();
      return disconnect();
    };
    return { db: drizzle(pool), pool, presence, close };
  } catch (error) {
    await disconnect();
    return unavailable(error);
  }
}

async function findServer(root: string): Promise<EmbeddedServer> {
  const url = process.env.SIGNALBOX_STORE_URL;
  if (url) return { address: parseAddress(url), release: async () => {} };

  const folder = ownFolder(root);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, ".gitignore"), "*\n");
  return joinSharedServer(postgresRecipe({ durable: true }), join(folder, "store"));
}

function bringUpToDate(pool: pg.Pool): Promise<void> {
  // Drizzle's migrator takes no lock, and two processes may start at once.
  return exclusively(pool, async (client) => {
    const config = { migrationsFolder: installedPath("migrations") };
    await requireNotNewer(client, config);
    await migrate(drizzle(client), config);
  });
}

/** For changes to the store's own schema, which one process makes at a time. */
export async function exclusively(
  pool: pg.Pool,
  work: (client: pg.PoolClient) => Promise<void>,
): Promise<void> {
  const client = await pool.connect();
  try {
    await client.query("SELECT pg_advisory_lock($1)", [MIGRATING]);
    await work(client);
  } finally {
    client.release(true);
  }
}

function unavailable(error: unknown): never {
  if (toProblem(error).code === STORE_TOO_NEW) throw error;
  throw failure(
    "store_unavailable",
    `Signalbox's own store cannot be opened: ${messageOf(error)}`,
    process.env.SIGNALBOX_STORE_URL
      ? "Check SIGNALBOX_STORE_URL, and that its server is running."
      : "Check that .signalbox, beside signalbox.yml, can be written to, or set SIGNALBOX_STORE_URL.",
  );
}
