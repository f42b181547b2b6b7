import type { Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import { countOf, oneLine } from "@/lib/core/words";
import type { OtherSession } from "@/lib/dialects/activity";
import { dialectOf } from "@/lib/targets/pools";
import { lookAtReplica } from "@/lib/targets/replica";
import type { RowCheck } from "./row-checks";

export interface RowVerdict extends Pick<RowCheck, "version" | "line"> {
  readonly outcome: "fits" | "misfits" | "unknown";
  /** A whole sentence. */
  readonly text: string;
}

export interface Preflight {
  readonly rows: readonly RowVerdict[];
  /** Any of them can keep a statement waiting for its lock. */
  readonly longTransactions: readonly OtherSession[];
}

const COUNTED = 1000;
const LONG_SECONDS = 5;
const USUAL_LIMIT_SECONDS = 10;

/** The time limit is for all the checks together. */
export async function checkRows(target: Target, checks: readonly RowCheck[] = []): Promise<RowVerdict[]> {
  const deadline = Date.now() + 1000 * (target.checkSeconds ?? USUAL_LIMIT_SECONDS);
  const verdicts: RowVerdict[] = [];
  for (const check of target.checkSeconds === 0 ? [] : checks)
    verdicts.push(await runCheck(target, check, deadline));
  return verdicts;
}

/** An account that may not see other sessions can still run the plan. */
export function findLongTransactions(session: Session, target: Target): Promise<OtherSession[]> {
  return dialectOf(target)
    .activity.longTransactions(session, LONG_SECONDS)
    .catch(() => []);
}

async function runCheck(
  target: Target,
  { version, line, table, about, sql, isMoot }: RowCheck,
  deadline: number,
): Promise<RowVerdict> {
  const unknown = (cause: string): RowVerdict => {
    return {
      version,
      line,
      outcome: "unknown",
      text: `It is not known whether ${table} has a row ${about}: ${cause}.`,
    };
  };
  if (isMoot) return unknown("the plan may change that first");
  const { activity, driver } = dialectOf(target);
  const count = async (session: Session) => {
    const select = `SELECT count(*) AS n FROM (${sql} LIMIT ${COUNTED}) misfits`;
    const seconds = Math.max(0.001, (deadline - Date.now()) / 1000);
    const [row] = await session.query<{ n: string }>(await activity.withTimeLimit(session, select, seconds));
    return Number(row?.n);
  };
  try {
    const found = await lookAtReplica(target, count);
    if (found === 0) return { version, line, outcome: "fits", text: `${table} has no row ${about}.` };
    return {
      version,
      line,
      outcome: "misfits",
      text: `${table} has ${found === COUNTED ? "at least " : ""}${countOf(found, "row")} ${about}.`,
    };
  } catch (error) {
    return unknown(
      Date.now() >= deadline ? "the time for checks ran out" : oneLine(driver.explainError(error).message),
    );
  }
}
