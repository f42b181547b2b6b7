import type { Order } from "../source";
import { asError } from "./setback";
import { connect, insist, withStudio } from "./studio";

/** Nothing is recorded, so it does not matter whether a migration reads rows. */
export function perform(order: Order): Promise<void> {
  const { migrations, direction, report } = order;
  return withStudio(order, async (studio) => {
    await connect(studio);
    await insist(studio.recorder, { do: "create_history", with: {} });
    for (const [done, migration] of migrations.entries()) {
      const { version, name, up } = migration;
      report({ stage: "Replaying the migrations", detail: name, done, total: migrations.length });
      const { error } = await studio.recorder.ask({
        do: "migrate",
        with: { direction, version, file: up.path },
      });
      if (!error) continue;
      const reason = `failed on scratch with ${error.name}: ${error.message}`;
      throw asError(order, migration, { cause: "error", reason, line: error.line });
    }
  });
}
