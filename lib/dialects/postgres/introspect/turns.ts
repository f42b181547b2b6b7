import type { Session } from "@/lib/connections/session";
import type { Catalog } from "./catalog";

type Read<Result> = (catalog: Catalog) => Promise<Result>;

/**
 * Starts each reader at once, so that the server has its next query while the last answer is worked on.
 * A reader gets no answer until those before it have finished, since it may look up what they have read.
 */
export function takingTurns(catalog: Catalog): <Result>(read: Read<Result>) => Promise<Result> {
  let last: Promise<unknown> = Promise.resolve();
  return async (read) => {
    const reading = read({ ...catalog, session: answeringAfter(last, catalog.session) });
    const turn = Promise.all([last, reading]);
    last = turn;
    const [, result] = await turn;
    return result;
  };
}

/** After a failure the server says only that the transaction is aborted, so the first error stands for all. */
function answeringAfter(earlier: Promise<unknown>, session: Session): Session {
  let last = earlier;
  const inOrder = <Answer>(answer: Promise<Answer>) => {
    // It may fail before its turn comes, which must not count as an unhandled rejection.
    answer.catch(() => {});
    const next = last.then(() => answer);
    last = next;
    return next;
  };
  return {
    query: (sql, parameters) => inOrder(session.query(sql, parameters)),
    execute: (sql) => inOrder(session.execute(sql)),
  };
}
