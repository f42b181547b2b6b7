import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test as base, expect } from "@playwright/test";
import { revealUrl } from "@/lib/config/address";
import { Pool } from "@/lib/connections/pool";
import { driver } from "@/lib/dialects/postgres/driver";
import { postgresRecipe } from "@/lib/embedded/postgres-recipe";
import { startTemporaryServer } from "@/lib/embedded/temporary-server";
import { SIGNALBOX } from "@/lib/testing/programs";

/** Runs `serve` or `demo` on a free port. */
export async function startDashboard(...args) {
  const child = spawn(process.execPath, [SIGNALBOX, ...args, "--port", "0"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exited = once(child, "exit");
  const stop = () => {
    child.kill("SIGTERM");
    return exited;
  };
  for await (const line of createInterface({ input: child.stdout })) {
    const [, url, root] = /ready at (\S+) for (.*)/.exec(line) ?? [];
    if (url) return { url, root, stop };
  }
  throw new Error("The dashboard ended before it was ready.");
}

async function execute(address, sql) {
  const pool = new Pool(driver, { name: "test", address });
  await pool.pin((session) => session.execute(sql)).finally(() => pool.close());
}

export const test = base.extend({
  postgres: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const server = await startTemporaryServer(postgresRecipe({ durable: false }));
      await use(server.address);
      await server.release();
    },
    { scope: "worker" },
  ],

  /** Serves a project with one database, `shop`, whose targets are new and empty. */
  serve: async ({ postgres }, use) => {
    const root = mkdtempSync(join(tmpdir(), "signalbox-e2e-"));
    const write = (name, sql) => writeFileSync(join(root, "migrations", name), sql);
    const started = [];
    await use(async ({ migrations, environments, otherTargets = {}, drift = { every: "off" } }) => {
      const addresses = {};
      for (const environment of environments) {
        addresses[environment] = { ...postgres, database: `shop_${randomBytes(6).toString("hex")}` };
        await execute(postgres, `CREATE DATABASE ${addresses[environment].database}`);
      }
      const urls = environments.map((environment) => [environment, revealUrl(addresses[environment])]);
      const shop = {
        migrations: "migrations",
        drift,
        targets: { ...otherTargets, ...Object.fromEntries(urls) },
      };
      mkdirSync(join(root, "migrations"));
      writeFileSync(join(root, "signalbox.yml"), JSON.stringify({ databases: { shop } }));
      for (const [name, sql] of Object.entries(migrations)) write(name, sql);

      started.push(await startDashboard("serve", "--project", root));
      return {
        ...started[0],
        addresses,
        write,
        execute: (environment, sql) => execute(addresses[environment], sql),
      };
    });
    await started[0]?.stop();
    rmSync(root, { recursive: true, force: true });
  },

  page: async ({ page }, use) => {
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    await use(page);
    expect(errors).toEqual([]);
  },
});

export function cellOf(page, target) {
  return page.locator(`[data-target="${target}"]`);
}

export function button(page, name) {
  return page.getByRole("button", { name, exact: true });
}
