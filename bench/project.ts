import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Address, revealUrl } from "@/lib/config/address";
import { releaseAll } from "@/lib/core/release";
import { postgresRecipe } from "@/lib/embedded/postgres-recipe";
import { startTemporaryServer } from "@/lib/embedded/temporary-server";

/** A project whose one target, `app@bench`, is this PostgreSQL database. It has a scratch server, and no migrations yet. */
export async function withProject(target: Address, work: (root: string) => Promise<void>): Promise<void> {
  const scratch = await startTemporaryServer(postgresRecipe({ durable: false }));
  const root = mkdtempSync(join(tmpdir(), "signalbox-bench-"));
  const app = { migrations: "migrations", targets: { bench: revealUrl(target) } };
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
