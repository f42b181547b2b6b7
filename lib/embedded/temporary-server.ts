import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Secret } from "@/lib/core/secret";
import { type EmbeddedServer, launch, newPassword } from "./launch";
import type { Recipe } from "./recipe";

/** A new, empty server that is stopped and deleted when it is released or this process ends. */
export async function startTemporaryServer(recipe: Recipe): Promise<EmbeddedServer> {
  const folder = await mkdtemp(join(tmpdir(), "signalbox-server-"));
  const password = new Secret(newPassword());
  try {
    const { hold, running } = await launch(recipe, { folder, password, temporary: true });
    return { address: recipe.address(running.port, password), release: hold.release };
  } catch (error) {
    await rm(folder, { recursive: true, force: true });
    throw error;
  }
}
