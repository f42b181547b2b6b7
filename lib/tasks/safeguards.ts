import { describeServer } from "@/lib/config/address";
import { isProtected, type Project, type Target } from "@/lib/config/project";
import { backDoor, targetsSharing } from "@/lib/config/shared-database";
import { refusal } from "@/lib/core/errors";
import { readMigrationSetOrNone } from "@/lib/sources/sources";
import { isLockHeld, lockHeld } from "@/lib/targets/migration-lock";
import { dialectOf, poolOf } from "@/lib/targets/pools";
import type { TaskInput } from "./task";

const PROTECTED = "protected_target";

export function requireUnprotected(project: Project, target: Target): void {
  if (isProtected(target)) {
    throw refusal(PROTECTED, `${target.name} changes only through an approved plan. Nothing was changed.`);
  }
  if (target.isHistoryKept || target.tenant?.schema) {
    const cause = target.isHistoryKept
      ? "Its history is kept in the store, as that of a database that is not ours"
      : "It shares its database with other tenants";
    throw refusal(
      "shared_database",
      `${target.name} changes only through a plan. ${cause}. Nothing was changed.`,
    );
  }
  const guarded = targetsSharing(project, target).find(isProtected);
  if (guarded) throw backDoor(target, guarded);
}

/** `verb` completes `This … the database`. */
export async function requireLeaveToDestroy(
  project: Project,
  { target, askName }: TaskInput,
  verb: string,
): Promise<void> {
  const { name, address } = target;
  requireSoleOwner(project, target);
  await requireNothingAgainst(project, target);
  const typed = await askName(
    `This ${verb} the database ${address.database} at ${describeServer(address)}. It cannot be undone.`,
  );
  if (typed.trim() === name) return;
  throw refusal("not_confirmed", "Nothing was changed.", `To go ahead, give the target's name: ${name}`);
}

/** Two of an application's databases may be schemas of one on the server. */
function requireSoleOwner(project: Project, target: Target): void {
  const other = targetsSharing(project, target).find(
    ({ database }) => database.name !== target.database.name,
  );
  if (!other) return;
  throw refusal(
    "shared_database",
    `${target.name} shares its database with ${other.name}, whose tables would go too. Nothing was changed.`,
    "If that is meant, do it with the server's own client.",
  );
}

/** What the database itself says. */
async function requireNothingAgainst({ root, targets }: Project, target: Target): Promise<void> {
  const { source } = readMigrationSetOrNone(root, target.database);
  const recorded = await poolOf(target).look(async (session) => {
    if (await isLockHeld(session, target, source)) throw lockHeld(target);
    return source.environment?.read(session, dialectOf(target), target);
  });
  const expected = target.database.rails?.env.RAILS_ENV ?? target.environment;
  const guarded = ["production", ...targets.filter(isProtected).map(({ environment }) => environment)];
  if (!recorded || recorded === expected || !guarded.includes(recorded)) return;
  throw refusal(
    PROTECTED,
    `The database of ${target.name} is on record as that of ${recorded}. Nothing was changed.`,
    `If it is only a copy: RAILS_ENV=${expected} bin/rails db:environment:set`,
  );
}
