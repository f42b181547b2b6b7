import { delimiter } from "node:path";
import { revealUrl } from "@/lib/config/address";
import { findMysqlServer, mysqlRecipe } from "@/lib/embedded/mysql-recipe";
import { postgresRecipe } from "@/lib/embedded/postgres-recipe";
import { startTemporaryServer } from "@/lib/embedded/temporary-server";
import { bundle } from "../../scripts/bundle.mjs";
import { chosenMysql, installCondaServers, programsOf } from "../../scripts/conda-servers.mjs";
import { prepareTemplates } from "./templates";

/** First on PATH, it is what the tests and the product both find: the server, `mysql` and `mysqldump`. */
function preferChosenMysql() {
  const chosen = chosenMysql();
  if (!chosen) return;
  installCondaServers();
  const bin = programsOf(chosen);
  if (!bin)
    throw new Error(`SIGNALBOX_TEST_MYSQL asks for ${chosen.title}, which takes micromamba to install.`);
  process.env.PATH = `${bin}${delimiter}${process.env.PATH}`;
}

function recipes() {
  const mysqlServer = findMysqlServer();
  const kinds = {
    postgres: () => postgresRecipe({ durable: false }),
    ...(mysqlServer && { mysql: () => mysqlRecipe(mysqlServer) }),
  };
  const both = Object.entries(kinds).flatMap(([name, recipe]) => [
    [name, recipe()],
    [`${name} scratch`, recipe()],
  ]);
  return Object.fromEntries(both);
}

/** Vitest's global set-up: a server of each kind for targets and another for scratch, for the whole run, on free ports. */
export default async function startServers(project) {
  preferChosenMysql();
  await bundle();
  const started = await Promise.all(
    Object.entries(recipes()).map(async ([name, recipe]) => ({
      name,
      ...(await startTemporaryServer(recipe)),
    })),
  );
  await prepareTemplates(started.find(({ name }) => name === "postgres").address);
  project.provide(
    "servers",
    Object.fromEntries(started.map(({ name, address }) => [name, revealUrl(address)])),
  );
  return () => Promise.all(started.map((server) => server.release()));
}
