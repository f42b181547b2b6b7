import { cpSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseDocument } from "yaml";
import { commandLineActor } from "@/lib/auth/actor";
import { type Context, contextOf } from "@/lib/auth/context";
import { type Address, revealUrl } from "@/lib/config/address";
import { loadProject } from "@/lib/config/load-project";
import { CONFIG_FILE, type Project } from "@/lib/config/project";
import { DIALECT_NAMES } from "@/lib/core/dialect-name";
import { SignalboxError } from "@/lib/core/errors";
import { installedPath } from "@/lib/core/installation";
import type { ReportProgress } from "@/lib/core/progress";
import { releaseAtEnd } from "@/lib/core/release";
import { startTemporaryServer } from "@/lib/embedded/temporary-server";
import { throwawayRecipe } from "@/lib/embedded/throwaway-recipe";
import { makePlan } from "@/lib/plans/make-plan";
import { startRun } from "@/lib/runs/start-run";
import { addAccounts } from "./accounts";
import { fillTarget } from "./fill-target";
import { RUN_ON, SERVER_VARIABLES } from "./scenario";

/** A copy of examples/ as an ordinary project, on servers of its own. All of it goes when the process ends. */
export async function startDemo(report: ReportProgress): Promise<{ project: Project; welcome: string }> {
  // The demo's plans and runs must not end up in a team's store.
  delete process.env.SIGNALBOX_STORE_URL;
  const root = mkdtempSync(join(tmpdir(), "signalbox-demo-"));
  releaseAtEnd(() => rm(root, { recursive: true, force: true }));
  cpSync(installedPath("examples"), root, { recursive: true });

  report({ stage: "Starting the example servers" });
  const servers = await startServers();
  const project = await configure(root, servers);

  report({ stage: "Filling the example databases" });
  for (const target of project.targets) await fillTarget(project, target);
  const context = await contextOf(project, commandLineActor());
  await runOnePlan(context);
  return { project, welcome: await addAccounts(context.store) };
}

async function startServers(): Promise<Address[]> {
  const recipes = DIALECT_NAMES.flatMap((dialect) => throwawayRecipe[dialect]() ?? []);
  const servers = await Promise.all(recipes.map(startTemporaryServer));
  for (const { release } of servers) releaseAtEnd(release);
  return servers.map(({ address }) => address);
}

async function configure(root: string, servers: readonly Address[]): Promise<Project> {
  // A variable of the same name in the environment would win over .env, and lead to a real server.
  for (const name of Object.values(SERVER_VARIABLES)) delete process.env[name];
  const lines = servers.map((address) => {
    const url = revealUrl({ ...address, database: "", options: {} }).replace(/\/$/, "");
    return `${SERVER_VARIABLES[address.dialect]}=${url}\n`;
  });
  writeFileSync(join(root, ".env"), lines.join(""), { mode: 0o600 });

  // An example whose kind of server this machine lacks is left out.
  const { databases, targets } = await loadProject(root);
  const config = parseDocument(readFileSync(join(root, CONFIG_FILE), "utf8"));
  for (const { name } of databases) {
    if (!targets.some(({ database }) => database.name === name)) config.deleteIn(["databases", name]);
  }
  writeFileSync(join(root, CONFIG_FILE), config.toString());
  return loadProject(root);
}

async function runOnePlan(context: Context): Promise<void> {
  const stored = await makePlan(context, { target: RUN_ON, request: { origin: "migrations" } });
  const run = stored && (await startRun(context, { stored, accepted: ["all"] }));
  const problem = await run?.ended;
  if (problem) throw new SignalboxError(problem);
}
