import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { revealUrl } from "@/lib/config/address";
import { releaseAll } from "@/lib/core/release";
import { postgresRecipe } from "@/lib/embedded/postgres-recipe";
import { startTemporaryServer } from "@/lib/embedded/temporary-server";

/** A project with these targets of one PostgreSQL database, `app`. It has a scratch server, and no migrations yet. */
export async function withProject(
  targets: Record<string, unknown>,
  work: (root: string) => Promise<void>,
): Promise<void> {
  const scratch = await startTemporaryServer(postgresRecipe({ durable: false }));
  const root = mkdtempSync(join(tmpdir(), "signalbox-bench-"));
  const app = { migrations: "migrations", targets };
  mkdirSync(join(root, "migrations"));
  writeFileSync(
    join(root, "signalbox.yml"),
    JSON.stringify({ scratch: { postgres: revealUrl(scratch.address) }, databases: { app } }),
  );
  try {
    await work(root);
  } finally {
    await releaseAll();
    await scratch.release();
    rmSync(root, { recursive: true });
  }
}
