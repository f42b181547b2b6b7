import type { DialectName } from "@/lib/core/dialect-name";
import type { Likeness } from "@/lib/dialects/dialect";
import { findMysqlServer, mysqlRecipe } from "./mysql-recipe";
import { findInstalledPostgres } from "./postgres-binaries";
import { postgresRecipe } from "./postgres-recipe";
import type { Recipe } from "./recipe";

/** The nearest thing to a given server that this machine can run, if it can run any. */
export const throwawayRecipe: Readonly<Record<DialectName, (like?: Likeness) => Recipe | undefined>> = {
  postgres(like) {
    const installed = like && findInstalledPostgres(Number.parseInt(like.server.version, 10));
    return postgresRecipe({ durable: false, binaries: installed ? () => installed : undefined });
  },
  mysql(like) {
    const server = findMysqlServer(like?.server.flavour);
    return server ? mysqlRecipe(server, like?.serverFlags) : undefined;
  },
};
