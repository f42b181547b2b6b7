import { type MigrationConfig, readMigrationFiles } from "drizzle-orm/migrator";
import type pg from "pg";
import { refusal } from "@/lib/core/errors";
import { countOf } from "@/lib/core/words";

export const STORE_TOO_NEW = "store_too_new";

const HAS_HISTORY = "SELECT WHERE to_regclass('drizzle.__drizzle_migrations') IS NOT NULL";

const LATER_MIGRATIONS = `
  SELECT
  FROM drizzle.__drizzle_migrations
  WHERE created_at > $1`;

/** Drizzle's migrator passes over migrations that it does not know, and this release would misread their tables. */
export async function requireNotNewer(client: pg.PoolClient, config: MigrationConfig): Promise<void> {
  if (!(await client.query(HAS_HISTORY)).rowCount) return;
  const newestKnown = Math.max(...readMigrationFiles(config).map(({ folderMillis }) => folderMillis));
  const { rowCount } = await client.query(LATER_MIGRATIONS, [newestKnown]);
  if (!rowCount) return;
  throw refusal(
    STORE_TOO_NEW,
    `A newer release of Signalbox has upgraded the store, by ${countOf(rowCount, "migration")} that this older one does not know. Nothing was changed.`,
    "Upgrade Signalbox here too, or restore the backup of the store from before the upgrade.",
  );
}
