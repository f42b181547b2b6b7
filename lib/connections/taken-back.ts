import type { Session } from "./session";

/** Works in the transaction that `begin` opens, and rolls it back whatever happens. */
export async function takenBack<Result>(
  session: Session,
  begin: string,
  work: () => Promise<Result>,
): Promise<Result> {
  await session.execute(begin);
  return work().finally(() => session.execute("ROLLBACK"));
}
