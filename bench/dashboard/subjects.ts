import { createServer } from "node:net";
import { type Address, revealUrl } from "@/lib/config/address";
import { listenOnLoopback } from "@/lib/core/listen";
import { createPair, run, urlsOf } from "../schemas";
import type { Subject } from "./site";

export const SILENT_TARGET = "app0@production";

const ENVIRONMENTS = ["development", "test", "staging", "production"];

// Scheduled checks would replay migrations in the background, at moments that differ from run to run.
const drift = { every: "off" };

const upTo = (count: number) => Array.from({ length: count }, (_, number) => number);

/** It accepts connections, and never says a word. */
export async function startSilentServer(): Promise<{ port: number; close(): void }> {
  const server = createServer((socket) => socket.on("error", () => {}).unref());
  return { port: await listenOnLoopback(server), close: () => void server.close() };
}

export async function oneTarget(server: Address): Promise<Subject> {
  const targets = { development: await emptyDatabase(server, "alone") };
  return {
    databases: { app0: { migrations: "small", drift, targets } },
    files: migrations("small", 10),
    commands: [],
  };
}

/** 25 databases in four environments. */
export async function manyTargets(server: Address, silentPort: number): Promise<Subject> {
  const databases: Record<string, object> = {};
  for (const name of upTo(25).map((number) => `app${number}`)) {
    const targets: Record<string, string> = {};
    for (const environment of ENVIRONMENTS) {
      targets[environment] =
        `${name}@${environment}` === SILENT_TARGET
          ? revealUrl({ ...server, host: "127.0.0.1", port: silentPort })
          : await emptyDatabase(server, `${name}_${environment}`);
    }
    databases[name] = { migrations: "small", drift, targets };
  }
  const commands = ["apply app1@development --yes", "plan app1@staging"];
  return { databases, files: migrations("small", 10), commands };
}

/** Plans 1 to 3 are of `small`, `many` and `long`. A fleet adds a rollout and its runs. */
export async function largeProject(server: Address): Promise<Subject> {
  const planned = async (name: string) => {
    return { migrations: name, drift, targets: { staging: await emptyDatabase(server, `plan_${name}`) } };
  };
  const compared = async (size: number) => {
    const [from, to] = urlsOf(await createPair(server, size));
    return { targets: { staging: from, development: to } };
  };
  const url = await emptyDatabase(server, "fleet");
  await run({ ...server, database: "fleet" }, ["CREATE SCHEMA ash", "CREATE SCHEMA oak"]);
  const tenants = { url, search_path: "{tenant}", tenants: { like: "%" } };
  return {
    databases: {
      small: await planned("small"),
      many: await planned("many"),
      long: await planned("long"),
      tables10: await compared(10),
      tables1000: await compared(1000),
      fleet: { migrations: "small", drift, targets: { staging: tenants } },
    },
    files: {
      ...migrations("small", 10),
      ...migrations("many", 1000),
      "long/1_everything.sql": upTo(1000).map(fiveStatements).join(""),
    },
    commands: ["plan small@staging", "plan many@staging", "plan long@staging", "apply fleet@staging --yes"],
  };
}

async function emptyDatabase(server: Address, database: string): Promise<string> {
  await run(server, [`CREATE DATABASE ${database}`]);
  return revealUrl({ ...server, database });
}

function migrations(folder: string, count: number): Record<string, string> {
  const files = upTo(count).map((number) => [
    `${folder}/${number + 1}_t${number}.sql`,
    fiveStatements(number),
  ]);
  return Object.fromEntries(files);
}

function fiveStatements(number: number): string {
  return `CREATE TABLE t${number} (id bigint NOT NULL, placed_at timestamptz);
ALTER TABLE t${number} ADD quantity int NOT NULL DEFAULT 0;
ALTER TABLE t${number} ADD is_active boolean;
ALTER TABLE t${number} ALTER placed_at SET DEFAULT now();
CREATE INDEX t${number}_by_time ON t${number} (placed_at);
`;
}
