import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, onTestFinished, vi } from "vitest";
import { commandLineActor } from "@/lib/auth/actor";
import { contextOf } from "@/lib/auth/context";
import { revealUrl } from "@/lib/config/address";
import { loadProject } from "@/lib/config/load-project";
import { releaseAll } from "@/lib/core/release";
import { startTemporaryServer } from "@/lib/embedded/temporary-server";
import { throwawayRecipe } from "@/lib/embedded/throwaway-recipe";
import { createDatabase } from "./databases";
import { run, runWithClient, SIGNALBOX } from "./programs";

/** A folder with these files, deleted when the test ends. */
export function createFolder(files = {}) {
  const root = mkdtempSync(join(tmpdir(), "signalbox-test-"));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const folder = {
    root,
    has: (name) => existsSync(join(root, name)),
    read: (name) => readFileSync(join(root, name), "utf8"),
    remove: (name) => rmSync(join(root, name)),
    write(name, content) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      writeFileSync(join(root, name), content);
    },
  };
  for (const [name, content] of Object.entries(files)) folder.write(name, content);
  return folder;
}

/** One scratch server for all the tests of a suite, which spares each rehearsal from starting its own. */
export function shareScratch(dialect) {
  const scratch = {};
  let server: Awaited<ReturnType<typeof startTemporaryServer>>;
  beforeAll(async () => {
    server = await startTemporaryServer(throwawayRecipe[dialect]());
    scratch[dialect] = revealUrl(server.address);
  });
  afterAll(() => server.release());
  return scratch;
}

/** A project with one database, `app`, whose targets are new and empty. Its store is new too. */
export async function createProject(
  dialect,
  { migrations = {}, environments = ["test"], scratch = {}, database = {} },
) {
  const targets = {};
  for (const environment of environments) targets[environment] = await createDatabase(dialect);
  const urls = Object.fromEntries(environments.map((environment) => [environment, targets[environment].url]));
  const config = { scratch, databases: { app: { migrations: "db/migrate", targets: urls, ...database } } };

  const folder = createFolder({ "signalbox.yml": JSON.stringify(config), "db/migrate/.keep": "" });
  for (const [name, content] of Object.entries(migrations)) folder.write(`db/migrate/${name}`, content);
  const env = { SIGNALBOX_STORE_URL: (await createDatabase("postgres")).url };

  return {
    ...folder,
    config,
    /** Writes `config` again, after a test has changed it. */
    saveConfig: () => folder.write("signalbox.yml", JSON.stringify(config)),
    targets,
    env,
    /** The words of the command are separated by spaces. */
    signalbox: (command, more = {}) =>
      run(process.execPath, [SIGNALBOX, ...command.split(" ")], {
        cwd: folder.root,
        env: { ...env, ...more },
      }),
    runFile: (environment, name) => runWithClient(targets[environment].address, folder.read(name)),
    async versions(environment, state = "applied") {
      const { out } = await this.signalbox(`status app@${environment} --json`);
      return JSON.parse(out).targets[0][state].map(({ version }) => version);
    },
  };
}

/** The project opened in this process, for a test that calls the use cases as the dashboard does. */
export async function openContext(project) {
  vi.stubEnv("SIGNALBOX_STORE_URL", project.env.SIGNALBOX_STORE_URL);
  onTestFinished(releaseAll);
  return contextOf(await loadProject(project.root), commandLineActor());
}
