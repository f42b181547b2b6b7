import type { Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import { takenBack } from "@/lib/connections/taken-back";
import { failure } from "@/lib/core/errors";
import type { Plan } from "@/lib/plans/plan";
import { type Position, START } from "@/lib/rehearsal/executor";
import { dialectOf } from "@/lib/targets/pools";

const SETTING =
  /^(?:\/\*!\d* )?(?:USE\s|RESET\s(?!MASTER|SLAVE|REPLICA|PERSIST)|SELECT (?:pg_catalog\.)?set_config\('[^']*', '[^']*', false\)$|SET\s+(?!LOCAL|GLOBAL|PERSIST|PASSWORD|TRANSACTION|CONSTRAINTS|STATEMENT|DEFAULT|@[^@]|@@GLOBAL|@@PERSIST))/i;

const OTHER_STATE =
  /^(?:\/\*!\d* )?(?:CREATE\s+TEMP|PREPARE\b|LOCK\s+TABLES|SET\s+@[^@]|SELECT\b.*(?:\bINTO\s+@|:=))/is;

/** Whether it only changes a setting of its session, and so can be sent again to a new one. */
export function isSetting(sql: string): boolean {
  return SETTING.test(sql);
}

/** Whether it leaves something in its session that a new one cannot be given, such as a variable. */
export function leavesState(sql: string): boolean {
  return OTHER_STATE.test(sql);
}

/** Gives a session the settings that the plan's own would have at that statement. */
export async function setUpSession(
  session: Session,
  target: Target,
  plan: Plan,
  at: Position = START,
): Promise<void> {
  const earlier = plan.forward.steps.slice(0, at.step + 1).flatMap(({ statements, code }, index) => {
    return code ? [] : statements.slice(0, index === at.step ? at.statement : undefined);
  });
  const carried = earlier.map(({ sql }) => sql).filter((sql) => isSetting(sql) && !/[^@]@\w/.test(sql));
  for (const sql of [...plan.session, ...carried]) {
    await session.execute(sql).catch((error: unknown) => {
      const { message } = dialectOf(target).driver.explainError(error);
      throw failure(
        "session_setup_failed",
        `${target.name} rejected "${sql}": ${message}\nNothing was applied.`,
      );
    });
  }
}

/** For looking, on a session that may write. */
export function readingOnly<Result>(
  session: Session,
  target: Target,
  look: () => Promise<Result>,
): Promise<Result> {
  return takenBack(session, dialectOf(target).driver.beginReadOnly, look);
}
