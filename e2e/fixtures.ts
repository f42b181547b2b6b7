import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import AxeBuilder from "@axe-core/playwright";
import { test as base, expect } from "@playwright/test";
import { revealUrl } from "@/lib/config/address";
import { Pool } from "@/lib/connections/pool";
import { driver } from "@/lib/dialects/postgres/driver";
import { postgresRecipe } from "@/lib/embedded/postgres-recipe";
import { startTemporaryServer } from "@/lib/embedded/temporary-server";
import { SIGNALBOX } from "@/lib/testing/programs";

export const PASSWORD = "long enough to pass";

/** Runs `serve` or `demo`, on a port of its own choosing. `output` gives all that it has printed. */
export async function startDashboard(args, env = {}) {
  const child = spawn(process.execPath, [SIGNALBOX, ...args], {
    env: { ...process.env, PORT: "0", SIGNALBOX_LOG_LEVEL: "info", ...env },
  });
  const exited = once(child, "exit");
  let output = "";
  const ready = new Promise((resolve, reject) => {
    const note = (chunk) => {
      output += chunk;
      const [, url, root] = /ready at (\S+) for (.*)\n/.exec(output) ?? [];
      const [, port] = /"server\.ready".*"port":(\d+),/.exec(output) ?? [];
      if (url && port) resolve({ url, root, port });
    };
    child.stdout.on("data", note);
    child.stderr.on("data", note);
    child.on("close", () => reject(new Error(`The dashboard ended before it was ready:\n${output}`)));
  });
  const stop = () => {
    child.kill("SIGTERM");
    return exited;
  };
  return { ...(await ready), links: output.match(/http\S+\/sign-in\/\S+/g), output: () => output, stop };
}

/** Makes an account from a link, and leaves the page signed in to it. */
export async function useLink(page, link, name, password = PASSWORD) {
  await page.goto(link);
  await expect(button(page, "Save and sign in")).toBeEnabled();
  await page.getByLabel("Name").fill(name);
  if (await page.getByLabel("Email").isEditable())
    await page.getByLabel("Email").fill(`${name}@example.test`);
  await page.getByLabel("Password").fill(password);
  await button(page, "Save and sign in").click();
  await expect(page.getByRole("heading", { name: "Overview" })).toBeVisible();
}

/** A role is written as the screen has it: `approver in production`. */
export async function invite(adminPage, url, name, roles) {
  await adminPage.goto(`${url}/people`);
  await openDialog(adminPage, "Invite…");
  await adminPage.getByLabel("Email").fill(`${name}@example.test`);
  for (const role of roles) await adminPage.getByLabel(role, { exact: true }).check();
  await button(adminPage, "Make the link").click();
  return adminPage.getByRole("dialog").getByLabel("Link").inputValue();
}

export async function makeToken(page, url, scope) {
  await page.goto(`${url}/account`);
  await openDialog(page, "New token…");
  await page.getByLabel("Name").fill(scope);
  await page.getByLabel("Scope").selectOption(scope);
  await button(page, "Make the token").click();
  return page.getByRole("textbox", { name: "Token", exact: true }).inputValue();
}

/** A click that comes before the page's scripts is lost, so it is repeated. */
export function openDialog(page, name) {
  return expect(async () => {
    if (!(await page.getByRole("dialog").isVisible()))
      await button(page, name).first().click({ timeout: 5000 });
    await expect(page.getByRole("dialog")).toBeVisible({ timeout: 1000 });
  }).toPass({ timeout: 30_000 });
}

export function withSession(address, work) {
  const pool = new Pool(driver, { name: "test", address });
  return pool.pin(work).finally(() => pool.close());
}

const execute = (address, sql) => withSession(address, (session) => session.execute(sql));

const serverForEachWorker = () => [
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  async ({}, use) => {
    const server = await startTemporaryServer(postgresRecipe({ durable: false }));
    await use(server.address);
    await server.release();
  },
  { scope: "worker" },
];

export const test = base.extend({
  postgres: serverForEachWorker(),
  /** It spares each rehearsal from starting its own. The demo's tests do without. */
  scratch: serverForEachWorker(),

  /** Serves a project with one database, `shop`, whose targets are new and empty. `page` is its admin's. */
  serve: async ({ postgres, scratch, page, browser }, use) => {
    const root = mkdtempSync(join(tmpdir(), "signalbox-e2e-"));
    const write = (name, sql) => writeFileSync(join(root, "migrations", name), sql);
    const toClose = [];
    const createDatabase = async () => {
      const address = { ...postgres, database: `shop_${randomBytes(6).toString("hex")}` };
      await execute(postgres, `CREATE DATABASE ${address.database}`);
      return address;
    };
    await use(
      async ({
        migrations,
        environments,
        otherTargets = {},
        drift = { every: "off" },
        config = {},
        env = {},
        isConfigured = true,
        onReady = () => {},
      }) => {
        const addresses = {};
        for (const environment of environments) addresses[environment] = await createDatabase();
        const urls = environments.map((environment) => [environment, revealUrl(addresses[environment])]);
        const shop = {
          migrations: "migrations",
          drift,
          targets: { ...otherTargets, ...Object.fromEntries(urls) },
        };
        mkdirSync(join(root, "migrations"));
        writeFileSync(
          join(root, "signalbox.yml"),
          JSON.stringify({ scratch: { postgres: revealUrl(scratch) }, ...config, databases: { shop } }),
        );
        if (!isConfigured) rmSync(join(root, "signalbox.yml"));
        for (const [name, sql] of Object.entries(migrations)) write(name, sql);

        const store = await createDatabase();
        const dashboard = await startDashboard(["serve", "--project", root], {
          SIGNALBOX_STORE_URL: revealUrl(store),
          ...env,
        });
        toClose.push(dashboard.stop);
        onReady(dashboard);
        await useLink(page, dashboard.links[0], "admin");

        async function stranger() {
          const context = await browser.newContext();
          toClose.unshift(() => context.close());
          return context.newPage();
        }
        return {
          ...dashboard,
          addresses,
          store,
          write,
          stranger,
          execute: (environment, sql) => execute(addresses[environment], sql),
          /** The page of a new account, in a browser of its own. */
          async person(name, ...roles) {
            const own = await stranger();
            await useLink(own, await invite(page, dashboard.url, name, roles), name);
            return own;
          },
        };
      },
    );
    for (const close of toClose) await close();
    rmSync(root, { recursive: true, force: true });
  },

  page: async ({ page }, use) => {
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on(
      "console",
      (message) => /Content Security Policy/.test(message.text()) && errors.push(message.text()),
    );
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

const axeSource = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

export async function expectUsable(page) {
  const tags = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
  const { violations } = await new AxeBuilder({ page, axeSource })
    // The other mode opens a second page to join the results of frames, and no screen has a frame.
    .setLegacyMode()
    // Every rule still runs, but the elements that pass are not each described.
    .options({ resultTypes: ["violations"] })
    .withTags(tags)
    .analyze();
  expect(violations.map(({ id, nodes }) => `${page.url()} ${id}: ${nodes[0].html}`)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth <= window.innerWidth)).toBe(true);
}
