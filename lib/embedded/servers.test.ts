import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { Pool } from "@/lib/connections/pool";
import { Secret } from "@/lib/core/secret";
import { answers } from "./launch";
import { findMysqlServer, mysqlRecipe } from "./mysql-recipe";
import { postgresRecipe } from "./postgres-recipe";
import { joinSharedServer } from "./shared-server";
import { startTemporaryServer } from "./temporary-server";

const durable = postgresRecipe({ durable: true });

/** Of mode 0700, like root's home: under root, the server's account cannot enter it. */
function closedFolder() {
  const parent = mkdtempSync(join(tmpdir(), "signalbox-test-"));
  onTestFinished(() => rmSync(parent, { recursive: true, force: true }));
  return join(parent, "store");
}

async function query(address, sql) {
  const pool = new Pool(durable.driver, { name: "test", address });
  return pool.pin((session) => session.query(sql)).finally(() => pool.close());
}

/** Another program takes the first `times` ports that are chosen, before the server can. */
function robbed(recipe, times) {
  const taken = [];
  const serve = (folder, port) => {
    if (taken.length < times) {
      const robber = createServer((socket) => socket.destroy()).listen(port, "127.0.0.1");
      onTestFinished(() => void robber.close());
      taken.push(port);
    }
    return recipe.serve(folder, port);
  };
  return { ...recipe, serve, taken };
}

const runningIn = (folder) => JSON.parse(readFileSync(join(folder, "running.json"), "utf8"));

describe("a temporary server", () => {
  const mysqlServer = findMysqlServer();
  const recipes = [["postgres", postgresRecipe({ durable: false })]];
  if (mysqlServer) recipes.push(["mysql", mysqlRecipe(mysqlServer)]);

  it.each(recipes)("on %s takes only its own password, and stops when released", async (_, recipe) => {
    const { address, release } = await startTemporaryServer(recipe);
    expect(await answers(recipe, address)).toBe(true);
    expect(await answers(recipe, { ...address, password: new Secret("wrong") })).toBe(false);
    expect(await answers(recipe, { ...address, password: undefined })).toBe(false);
    await release();
    expect(await answers(recipe, address)).toBe(false);
  });

  it.each(recipes)("on %s moves to another port if its own is taken as it starts", async (_, recipe) => {
    const unlucky = robbed(recipe, 1);
    const { address, release } = await startTemporaryServer(unlucky);
    onTestFinished(release);
    expect(unlucky.taken).toHaveLength(1);
    expect(await answers(recipe, address)).toBe(true);
  });

  it("gives up, with the server's own words, if every port is taken", async () => {
    const starting = startTemporaryServer(robbed(postgresRecipe({ durable: false }), Infinity));
    await expect(starting).rejects.toThrow(/did not start: .*Address already in use/s);
  });
});

describe("a shared server", () => {
  it("is started once for concurrent holders, runs until the last leaves, and keeps its data", async () => {
    const folder = closedFolder();
    const [first, second] = await Promise.all([1, 2].map(() => joinSharedServer(durable, folder)));
    expect(second.address.port).toBe(first.address.port);

    await first.release();
    await query(second.address, "CREATE TABLE kept AS SELECT 7 AS n");
    await second.release();
    expect(await answers(durable, second.address)).toBe(false);

    const again = await joinSharedServer(durable, folder);
    expect(await query(again.address, "SELECT n FROM kept")).toEqual([{ n: 7 }]);
    await again.release();
  });

  it("stops when its last holder is killed", async () => {
    const folder = closedFolder();
    const server = await joinSharedServer(durable, folder);
    const script = `net.connect(${runningIn(folder).keeperPort}, "127.0.0.1").on("data", console.log)`;
    const holder = spawn(process.execPath, ["-e", script]);
    await once(holder.stdout, "data");
    await server.release();
    expect(await answers(durable, server.address)).toBe(true);

    holder.kill("SIGKILL");
    await expect.poll(() => answers(durable, server.address), { timeout: 10_000 }).toBe(false);
  });

  it("takes over from a keeper that was killed", async () => {
    const folder = closedFolder();
    const orphan = await joinSharedServer(durable, folder);
    process.kill(runningIn(folder).keeperPid, "SIGKILL");
    await orphan.release();

    const server = await joinSharedServer(durable, folder);
    expect(await answers(durable, orphan.address)).toBe(false);
    expect(await answers(durable, server.address)).toBe(true);
    await server.release();
  });
});
