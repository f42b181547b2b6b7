import type { Order } from "../source";
import { asError, setbackIn } from "./setback";
import { connect, withStudio } from "./studio";

/** Nothing is recorded, so it does not matter whether a migration reads rows. */
export function perform(order: Order): Promise<void> {
  const { migrations, direction, report } = order;
  return withStudio(order, async (studio) => {
    const { recorder } = studio;
    await connect(studio);
    await recorder.insist({ do: "create_history", with: {} });
    for (const [done, migration] of migrations.entries()) {
      report({ stage: "Replaying the migrations", detail: migration.name, done, total: migrations.length });
      const setback = setbackIn(await recorder.run(migration, direction), recorder, "on scratch");
      if (setback) throw asError(order, migration, setback);
    }
  });
}
