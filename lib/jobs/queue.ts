import PgBoss from "pg-boss";
import { storeOf } from "@/lib/store/store";

/** pg-boss on the project's store. It follows the store when that is opened again. */
export async function startQueue(root: string): Promise<PgBoss> {
  const executeSql = async (text: string, values: unknown[]) =>
    (await storeOf(root)).pool.query(text, values);
  const boss = new PgBoss({ db: { executeSql }, schedule: false });
  // It polls, so it takes up again by itself when the store is back.
  boss.on("error", () => {});
  return boss.start();
}
