import type { Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import { failure, toProblem } from "@/lib/core/errors";
import { administer } from "./administer";
import { closePoolOf, dialectOf } from "./pools";

/** A target's database as a whole, seen from its server. */

export function databaseExists(target: Target): Promise<boolean> {
  return onServer(target, "be looked for", (session) =>
    dialectOf(target).databases.exists(session, target.address.database),
  );
}

export function createDatabase(target: Target): Promise<void> {
  const { address, creation = {} } = target;
  return onServer(target, "be created", (session) =>
    dialectOf(target).databases.create(session, address.database, creation),
  );
}

export async function dropDatabase(target: Target): Promise<void> {
  await closePoolOf(target);
  await onServer(target, "be dropped", (session) =>
    dialectOf(target).databases.drop(session, target.address.database),
  );
}

function onServer<Result>(
  target: Target,
  deed: string,
  work: (session: Session) => Promise<Result>,
): Promise<Result> {
  const dialect = dialectOf(target);
  const settings = { name: target.name, address: { ...target.address, database: dialect.databases.lobby } };
  return administer(dialect, settings, (session) =>
    work(session).catch((error: unknown) => {
      if (toProblem(error).code !== "unexpected") throw error;
      throw failure(
        "server_refused",
        `The database of ${target.name} could not ${deed}: ${dialect.driver.explainError(error).message}`,
      );
    }),
  );
}
