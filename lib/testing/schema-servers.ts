import { join } from "node:path";
import { beforeAll } from "vitest";
import { revealUrl } from "@/lib/config/address";
import { mysqlRecipe } from "@/lib/embedded/mysql-recipe";
import { findInstalledPostgres } from "@/lib/embedded/postgres-binaries";
import { postgresRecipe } from "@/lib/embedded/postgres-recipe";
import { startTemporaryServer } from "@/lib/embedded/temporary-server";
import { chosenMysql, furtherServers, programsOf } from "../../scripts/conda-servers.mjs";
import { servers } from "./databases";

const RECIPES = {
  postgres: (bin) => postgresRecipe({ durable: false, binaries: () => bin }),
  // The build of 5.7 does not find its own error messages.
  mysql: (bin) => mysqlRecipe(join(bin, "mysqld"), [`--lc-messages-dir=${join(bin, "../share/mysql")}`]),
};

const postgres15 = findInstalledPostgres(15);

/**
 * The versions that the schema engine is tested on. `name` is what createDatabase takes.
 * Those with a recipe are started only by the suites that use them.
 */
export const postgresServers = [
  ...fromConda("postgres"),
  { title: "PostgreSQL 15", name: "postgres15", recipe: postgres15 && (() => RECIPES.postgres(postgres15)) },
  { title: "PostgreSQL 18", name: "postgres" },
  ...namedBy("SIGNALBOX_TEST_POSTGRES_URL"),
];

export const mysqlServers = [
  { title: chosenMysql()?.title ?? "MariaDB", name: "mysql" },
  ...fromConda("mysql"),
  ...namedBy("SIGNALBOX_TEST_MYSQL_URL"),
];

function fromConda(dialect) {
  return furtherServers()
    .filter((server) => server.dialect === dialect)
    .map((server) => {
      const bin = programsOf(server);
      const recipe = bin && (() => RECIPES[dialect](bin));
      return { title: server.title, name: `${dialect}${server.version}`, recipe, isOptional: true };
    });
}

/** Any other server, such as a managed one, by a URL whose user may create databases and roles. */
function namedBy(variable) {
  if (!process.env[variable]) return [];
  servers[variable] = process.env[variable];
  return [{ title: variable, name: variable }];
}

/** Not every machine can get an optional server. Where one can, `npm test` has already failed without it. */
export function isAvailable({ name, recipe, isOptional = false }) {
  const isHere = Boolean(recipe || servers[name]);
  if (!isHere && !isOptional && process.env.CI)
    throw new Error(`${name} cannot be started, and in CI nothing may be skipped.`);
  return isHere;
}

/** Keeps the server running for the suite that calls this. */
export function useServer({ name, recipe }) {
  if (!recipe) return;
  beforeAll(async () => {
    const { address, release } = await startTemporaryServer(recipe());
    servers[name] = revealUrl(address);
    return release;
  });
}
