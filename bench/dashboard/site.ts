import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import type { Browser, Page } from "@playwright/test";
import { insertLink } from "@/lib/accounts/links";
import { insertPerson } from "@/lib/accounts/people";
import { EVERYWHERE } from "@/lib/auth/rights";
import { revealUrl } from "@/lib/config/address";
import { installedPath } from "@/lib/core/installation";
import { releaseAll } from "@/lib/core/release";
import { postgresRecipe } from "@/lib/embedded/postgres-recipe";
import { startTemporaryServer } from "@/lib/embedded/temporary-server";
import { storeOf } from "@/lib/store/store";
import { runAside } from "../measure";

/** A project to serve. */
export interface Subject {
  readonly databases: Readonly<Record<string, object>>;
  readonly files: Readonly<Record<string, string>>;
  /** Run in order before it is served. They leave its plans and runs. */
  readonly commands: readonly string[];
}

export interface Site {
  readonly url: string;
  /** The overview, in a browser of its own, for a new admin. */
  signIn(name: string): Promise<Page>;
}

const SIGNALBOX = installedPath("dist/signalbox.js");

export async function serve(
  browser: Browser,
  subject: Subject,
  work: (site: Site) => Promise<void>,
): Promise<void> {
  const scratch = await startTemporaryServer(postgresRecipe({ durable: false }));
  const root = writeProject(subject, revealUrl(scratch.address));
  const env = { ...process.env, PORT: "0", SIGNALBOX_URL: "", SIGNALBOX_LOG_LEVEL: "warn" };
  const dashboard = spawn(process.execPath, [SIGNALBOX, "serve"], { cwd: root, env });
  const exited = once(dashboard, "exit");
  try {
    const url = await readyAt(dashboard);
    for (const command of subject.commands)
      await runAside({ file: process.execPath, args: [SIGNALBOX, ...command.split(" ")], cwd: root });
    await work({ url, signIn: async (name) => enter(browser, url + (await addAdmin(root, name))) });
  } finally {
    dashboard.kill();
    await exited;
    await releaseAll();
    await scratch.release();
    rmSync(root, { recursive: true });
  }
}

function writeProject({ databases, files }: Subject, scratchUrl: string): string {
  const root = mkdtempSync(join(tmpdir(), "signalbox-bench-"));
  const config = JSON.stringify({ scratch: { postgres: scratchUrl }, databases });
  for (const [name, text] of Object.entries({ ...files, "signalbox.yml": config })) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  return root;
}

function readyAt(dashboard: ChildProcessWithoutNullStreams): Promise<string> {
  dashboard.stderr.pipe(process.stderr);
  return new Promise((resolve, reject) => {
    let output = "";
    dashboard.stdout.on("data", (chunk) => {
      output += chunk;
      const [, url] = /ready at (\S+) for/.exec(output) ?? [];
      if (url) resolve(url);
    });
    dashboard.on("exit", () => reject(new Error("The dashboard ended before it was ready.")));
  });
}

/** Gives the path of a link that signs in to it with no password. */
async function addAdmin(root: string, name: string): Promise<string> {
  const email = `${name}@bench.invalid`;
  const { db } = await storeOf(root);
  const link = await db.transaction(async (tx) => {
    await insertPerson(tx, { name, email, grants: [{ role: "admin", environment: EVERYWHERE }] });
    return insertLink(tx, { kind: "demo", email, grants: [] });
  });
  return new URL(link).pathname;
}

async function enter(browser: Browser, link: string): Promise<Page> {
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 } });
  context.setDefaultTimeout(120_000);
  const page = await context.newPage();
  await page.goto(link);
  await page.getByRole("heading", { name: "Overview" }).waitFor();
  return page;
}
