import type { Context } from "@/lib/auth/context";
import type { Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import { messageOf } from "@/lib/core/errors";
import type { Plan } from "@/lib/plans/plan";
import { type Verification, verify } from "@/lib/plans/verify";
import { readStanding } from "./read-aftermath";
import { readingOnly, setUpSession } from "./session-state";

/** Still under the lock. Never throws: the plan has been applied, whatever can be said of it. */
export async function verifyRun(
  { project, store }: Context,
  session: Session,
  target: Target,
  plan: Plan,
): Promise<Verification> {
  try {
    // A migration may have changed the settings.
    await setUpSession(session, target, plan);
    const { schema, versions } = await readingOnly(session, target, () =>
      readStanding(session, project, target),
    );
    return await verify(store, plan, schema, versions);
  } catch (error) {
    return {
      verified: false,
      doubt: `the schema could not be read afterwards (${messageOf(error)})`,
      differences: [],
    };
  }
}
