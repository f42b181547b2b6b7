import { drizzle } from "drizzle-orm/node-postgres";
import { migrate } from "drizzle-orm/node-postgres/migrator";
import pg from "pg";
import { installedPath } from "@/lib/core/installation";
import { clientConfig } from "@/lib/dialects/postgres/driver";

/** A database in which the store's migrations have run. */
export const STORE_TEMPLATE = "store_template";

export async function prepareTemplates(server) {
  // The first session in a database writes a cache of its catalog, which its copies then inherit.
  await inDatabase(server, "template1", (client) => client.query(`CREATE DATABASE ${STORE_TEMPLATE}`));
  await inDatabase(server, STORE_TEMPLATE, (client) =>
    migrate(drizzle(client), { migrationsFolder: installedPath("migrations") }),
  );
}

async function inDatabase(server, database, work) {
  const client = new pg.Client(clientConfig({ ...server, database }));
  await client.connect();
  await work(client).finally(() => client.end());
}
