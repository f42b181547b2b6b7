import { withoutHistory } from "@/lib/compare/side";
import type { Project, Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import { refusal } from "@/lib/core/errors";
import type { Omissions, Snapshot } from "@/lib/schema/snapshot";
import type { Source } from "@/lib/sources/source";
import { readMigrationSetOrNone } from "@/lib/sources/sources";
import { isLockHeld } from "@/lib/targets/migration-lock";
import { poolOf } from "@/lib/targets/pools";
import { type Survey, scopeOf, surveyIn } from "@/lib/targets/survey";

export const MIGRATING = "migration_running";

/** A target at a moment when no migration was running. */
export interface Observation extends Survey {
  /** What drift does not cover. */
  readonly omissions: Omissions;
  /** The schema without that. */
  readonly watched: Snapshot;
}

export function observe({ root }: Project, target: Target): Promise<Observation> {
  const set = readMigrationSetOrNone(root, target.database);
  const { ignore, ignoreGrants } = target.database.drift ?? {};
  const omissions = withoutHistory(
    { owners: true, grants: ignoreGrants, patterns: ignore, ...scopeOf(target) },
    [target],
  );

  return poolOf(target).look(async (session) => {
    await requireAtRest(session, target, set.source);
    const survey = await surveyIn(session, target, set);
    const watched = await survey.dialect.schema.introspect(session, omissions);
    await requireAtRest(session, target, set.source);
    return { ...survey, omissions, watched };
  });
}

/** Half a migration would look like drift. Taking the lock instead would make the migration tool fail. */
async function requireAtRest(session: Session, target: Target, source: Source): Promise<void> {
  if (!(await isLockHeld(session, target, source))) return;
  throw refusal(MIGRATING, `A migration is running on ${target.name}.`, "Try again when it has ended.");
}
