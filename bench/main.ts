import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import type { Address } from "@/lib/config/address";
import { installedPath } from "@/lib/core/installation";
import { findMysqlServer, mysqlRecipe } from "@/lib/embedded/mysql-recipe";
import { postgresRecipe } from "@/lib/embedded/postgres-recipe";
import type { Recipe } from "@/lib/embedded/recipe";
import { startTemporaryServer } from "@/lib/embedded/temporary-server";
import { type Measurement, measure, onNode, type Program } from "./measure";
import { createPair, type Pair, run, urlsOf } from "./schemas";

const SMALL = 1_000;
const LARGE = 10_000;
const PEER = installedPath("node_modules/@supabase/pg-delta/dist/cli/main.js");

const { values: options } = parseArgs({ options: { quick: { type: "boolean" } } });

function diff(pair: Pair): Program {
  return onNode(installedPath("dist/signalbox.js"), "diff", ...urlsOf(pair), "--format", "sql");
}

function show(label: string, { seconds, megabytes }: Measurement): void {
  const memory = megabytes === undefined ? "" : `${megabytes.toFixed(0).padStart(7)} MB`;
  console.log(`  ${label.padEnd(36)}${seconds.toFixed(2).padStart(7)} s${memory}`);
}

function judge(label: string, value: number, limit: number): void {
  console.log(
    `  ${label.padEnd(36)}${value.toFixed(2).padStart(7)}    ${value <= limit ? "within" : "OVER"} ${limit.toFixed(2)}`,
  );
  if (value > limit) process.exitCode = 1;
}

/** A fast diff counts for nothing unless it found the changes. */
function showDiff(size: number, measurement: Measurement): void {
  const dropped = measurement.output.match(/DROP COLUMN/g)?.length;
  if (dropped !== size / 5)
    throw new Error(`The diff of ${size} tables dropped ${dropped} columns, not ${size / 5}.`);
  show(`signalbox diff, ${size.toLocaleString("en")} tables`, measurement);
}

/** With the statistics that autovacuum would have gathered on a server in use. */
async function analysedPair(server: Address, size: number): Promise<Pair> {
  const pair = await createPair(server, size);
  await Promise.all([pair.from, pair.to].map((address) => run(address, ["vacuum analyze"])));
  return pair;
}

async function benchPostgres(server: Address): Promise<void> {
  const pair = await analysedPair(server, SMALL);
  const [from, to] = urlsOf(pair);
  const { ours, peer } = measure({
    ours: diff(pair),
    peer: onNode(PEER, "plan", "--source", from, "--desired", to),
  });
  showDiff(SMALL, ours);
  show("pgdelta plan, 1,000 tables", peer);
  judge("our time over the peer's", ours.seconds / peer.seconds, 1 / 3);
  if (options.quick) return;

  const { small, large } = measure({ small: diff(pair), large: diff(await analysedPair(server, LARGE)) });
  showDiff(LARGE, large);
  judge("our time at 10,000 over 1,000", large.seconds / small.seconds, 12);
  judge("our memory at 10,000, in GB", (large.megabytes ?? Number.NaN) / 1024, 1);
}

function dumpBoth({ from, to }: Pair): Program {
  const connection = ["--no-defaults", `--host=${from.host}`, `--port=${from.port}`, `--user=${from.user}`];
  const args = [...connection, "--no-data", "--skip-lock-tables", "--databases", from.database, to.database];
  return { file: "mariadb-dump", args, env: { MYSQL_PWD: from.password?.reveal() ?? "" } };
}

async function benchMysql(server: Address): Promise<void> {
  for (const size of options.quick ? [SMALL] : [SMALL, LARGE]) {
    const pair = await createPair(server, size);
    const { ours, dump } = measure({ ours: diff(pair), dump: dumpBoth(pair) });
    showDiff(size, ours);
    show("mariadb-dump of both schemas", dump);
    console.log(
      `  ${"our time over the dump's".padEnd(36)}${(ours.seconds / dump.seconds).toFixed(2).padStart(7)}`,
    );
  }
}

async function onServer(
  title: string,
  recipe: Recipe,
  bench: (server: Address) => Promise<void>,
): Promise<void> {
  console.log(title);
  const { address, release } = await startTemporaryServer(recipe);
  try {
    await bench(address);
  } finally {
    await release();
  }
}

console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model}, Node.js ${process.version}. Medians of whole processes.`,
);
await onServer("PostgreSQL", postgresRecipe({ durable: false }), benchPostgres);

const mariadb = findMysqlServer();
// One file for all tables, or 20,000 of them would take gigabytes.
if (mariadb) await onServer("MariaDB", mysqlRecipe(mariadb, ["--innodb-file-per-table=0"]), benchMysql);
else console.log("MariaDB is not installed, so it was not measured.");
