import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { commandLineActor } from "@/lib/auth/actor";
import { contextOf } from "@/lib/auth/context";
import { releaseAll } from "@/lib/core/release";
import { openProject } from "@/lib/store/open-project";
import { runWarm } from "./commands";
import { createDatabase, createStore, servers } from "./databases";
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

/** The scratch server that all tests share, which spares each rehearsal from starting its own. */
export function sharedScratch(dialect) {
  return { [dialect]: servers[`${dialect} scratch`] };
}

/** A project with one database, `app`, whose targets are new and empty. Its store is new too. */
export async function createProject(
  dialect,
  { migrations = {}, environments = ["test"], scratch = {}, database = {}, server = dialect },
) {
  const targets = {};
  for (const environment of environments) targets[environment] = await createDatabase(server);
  const urls = Object.fromEntries(environments.map((environment) => [environment, targets[environment].url]));
  const config = { scratch, databases: { app: { migrations: "db/migrate", targets: urls, ...database } } };

  const folder = createFolder({ "signalbox.yml": JSON.stringify(config), "db/migrate/.keep": "" });
  for (const [name, content] of Object.entries(migrations)) folder.write(`db/migrate/${name}`, content);
  const env = { SIGNALBOX_STORE_URL: (await createStore()).url };

  return {
    ...folder,
    config,
    /** Writes `config` again, after a test has changed it. */
    saveConfig: () => folder.write("signalbox.yml", JSON.stringify(config)),
    targets,
    env,
    /** The words of the command are separated by spaces. With variables of its own, it gets a new process. */
    signalbox: (command, more = undefined) =>
      more
        ? run(process.execPath, [SIGNALBOX, ...command.split(" ")], {
            cwd: folder.root,
            env: { ...env, ...more },
          })
        : runWarm(command.split(" "), { cwd: folder.root, env }),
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
  return contextOf(await openProject(project.root), commandLineActor());
}
