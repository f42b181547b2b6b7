import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import type { Address } from "@/lib/config/address";
import { findMysqlServer, mysqlRecipe } from "@/lib/embedded/mysql-recipe";
import { findInstalledPostgres } from "@/lib/embedded/postgres-binaries";
import { postgresRecipe } from "@/lib/embedded/postgres-recipe";
import type { Recipe } from "@/lib/embedded/recipe";
import { startTemporaryServer } from "@/lib/embedded/temporary-server";
import { benchCopy } from "./copy";
import { benchDashboard } from "./dashboard/dashboard";
import { diffOnMysql, diffOnPostgres } from "./diff";
import { benchHazards } from "./hazards";
import { benchPools } from "./pools";
import { benchRedmine } from "./redmine";
import { benchRuns } from "./runs";
import { benchScale } from "./scale";
import { benchTenants } from "./tenants";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { quick: { type: "boolean" } },
});
const quick = values.quick ?? false;

type Bench = (server: Address) => Promise<void>;

/** Each part of the benchmark by its name, on one kind of server. */
async function onServer(title: string, recipe: Recipe, parts: Record<string, Bench>): Promise<void> {
  const wanted = Object.entries(parts).filter(
    ([name]) => positionals.length === 0 || positionals.includes(name),
  );
  if (wanted.length === 0) return;
  console.log(title);
  const { address, release } = await startTemporaryServer(recipe);
  try {
    for (const [, bench] of wanted) await bench(address);
  } finally {
    await release();
  }
}

console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model}, Node.js ${process.version}. Times are medians.`,
);
await onServer("PostgreSQL", postgresRecipe({ durable: false }), {
  redmine: benchRedmine,
  diff: (server) => diffOnPostgres(server, quick),
  hazards: benchHazards,
  scale: benchScale,
  pools: benchPools,
  tenants: (server) => benchTenants(server, quick ? 100 : 1000),
});
await onServer("PostgreSQL, with durable commits", postgresRecipe({ durable: true }), { runs: benchRuns });
await onServer("PostgreSQL, behind the dashboard", postgresRecipe({ durable: false }), {
  dashboard: (server) => benchDashboard(server, quick),
});

const debian = findInstalledPostgres(15);
if (debian)
  await onServer("PostgreSQL 15", postgresRecipe({ durable: false, binaries: () => debian }), {
    copy: benchCopy,
  });
else console.log("PostgreSQL 15 is not installed, so a copy was not measured.");

const mariadb = findMysqlServer();
if (mariadb) {
  // One file for all tables, or 20,000 of them would take gigabytes.
  await onServer("MariaDB", mysqlRecipe(mariadb, ["--innodb-file-per-table=0"]), {
    redmine: benchRedmine,
    diff: (server) => diffOnMysql(server, quick),
  });
} else console.log("MariaDB is not installed, so it was not measured.");
