import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Address, revealUrl } from "@/lib/config/address";
import { DEFAULT_ADAPTERS } from "@/lib/sources/rails/environment";
import { measure, type Program, ROUNDS, signalboxWith } from "./measure";
import { judge, show } from "./report";
import { run } from "./schemas";

const APP = process.env.REDMINE ?? "/usr/share/redmine";
const ENV = { RAILS_ENV: "production", SECRET_KEY_BASE: "for the benchmark" };

export async function benchRedmine(server: Address): Promise<void> {
  if (!existsSync(join(APP, "bin", "rails"))) {
    return console.log(`  Redmine is not in ${APP}, so it was not measured. REDMINE names another folder.`);
  }
  const at = (name: string | number) => ({ ...server, database: `redmine_${name}` });
  const names = ["empty", ...Array.from({ length: ROUNDS }, (_, round) => round)];
  await run(
    server,
    names.map((name) => `create database ${at(name).database}`),
  );

  const root = mkdtempSync(join(tmpdir(), "signalbox-bench-"));
  const targets = { empty: revealUrl(at("empty")), migrated: revealUrl(at(0)) };
  const redmine = { migrations: join(APP, "db", "migrate"), rails: { app: APP, env: ENV }, targets };
  writeFileSync(join(root, "signalbox.yml"), JSON.stringify({ databases: { redmine } }));
  try {
    benchExport(root, at);
    benchStatus(root, at(0));
  } finally {
    rmSync(root, { recursive: true });
  }
}

function signalbox(root: string, ...args: string[]): Program {
  return { ...signalboxWith(...args), cwd: root, env: { XDG_CACHE_HOME: root } };
}

function rails(address: Address, task: string): Program {
  const DATABASE_URL = revealUrl({ ...address, options: {} }, DEFAULT_ADAPTERS[address.dialect]);
  return { file: "bin/rails", args: [task], cwd: APP, env: { ...ENV, DATABASE_URL } };
}

function benchExport(root: string, at: (round: number) => Address): void {
  const { ours, peer } = measure({
    ours: signalbox(root, "export", "redmine@empty", "--out", "out", "--fresh"),
    peer: (round) => rails(at(round), "db:migrate"),
  });
  const { migrations, rehearsed } = JSON.parse(readFileSync(join(root, "out", "manifest.json"), "utf8"));
  if (!rehearsed) throw new Error("The export was not rehearsed.");
  show(`signalbox export, ${migrations.length} migrations`, ours);
  show("Redmine's db:migrate", peer);
  judge("our time over Rails'", ours.seconds / peer.seconds, 3);
}

function benchStatus(root: string, migrated: Address): void {
  const { ours, peer } = measure({
    ours: signalbox(root, "status", "redmine@migrated", "--check"),
    peer: rails(migrated, "db:migrate:status"),
  });
  show("signalbox status", ours);
  show("Redmine's db:migrate:status", peer);
  judge("our time over Rails'", ours.seconds / peer.seconds, 1 / 5);
}
