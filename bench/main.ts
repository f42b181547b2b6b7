import { availableParallelism, cpus } from "node:os";
import { parseArgs } from "node:util";
import type { Address } from "@/lib/config/address";
import { findMysqlServer, mysqlRecipe } from "@/lib/embedded/mysql-recipe";
import { postgresRecipe } from "@/lib/embedded/postgres-recipe";
import type { Recipe } from "@/lib/embedded/recipe";
import { startTemporaryServer } from "@/lib/embedded/temporary-server";
import { diffOnMysql, diffOnPostgres } from "./diff";
import { benchRedmine } from "./redmine";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { quick: { type: "boolean" } },
});
const wants = (part: "diff" | "redmine") => positionals.length === 0 || positionals.includes(part);

async function onServer(
  title: string,
  recipe: Recipe,
  benchDiff: (server: Address, quick: boolean) => Promise<void>,
): Promise<void> {
  console.log(title);
  const { address, release } = await startTemporaryServer(recipe);
  try {
    if (wants("redmine")) await benchRedmine(address);
    if (wants("diff")) await benchDiff(address, values.quick ?? false);
  } finally {
    await release();
  }
}

console.log(
  `${availableParallelism()} cores of ${cpus()[0]?.model}, Node.js ${process.version}. Medians of whole processes.`,
);
await onServer("PostgreSQL", postgresRecipe({ durable: false }), diffOnPostgres);

const mariadb = findMysqlServer();
// One file for all tables, or 20,000 of them would take gigabytes.
if (mariadb) await onServer("MariaDB", mysqlRecipe(mariadb, ["--innodb-file-per-table=0"]), diffOnMysql);
else console.log("MariaDB is not installed, so it was not measured.");
