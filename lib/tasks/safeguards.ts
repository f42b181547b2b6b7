import { describeServer, isSameServer } from "@/lib/config/address";
import { isProtected, type Project, type Target } from "@/lib/config/project";
import { refusal } from "@/lib/core/errors";
import { readMigrationSetOrNone } from "@/lib/sources/sources";
import { isLockHeld, lockHeld } from "@/lib/targets/migration-lock";
import { dialectOf, poolOf } from "@/lib/targets/pools";
import type { TaskInput } from "./task";

const PROTECTED = "protected_target";

export function requireUnprotected({ targets }: Project, target: Target): void {
  if (isProtected(target)) {
    throw refusal(PROTECTED, `${target.name} changes only through an approved plan. Nothing was changed.`);
  }
  // A DATABASE_URL that was left set is all it takes.
  const isSame = ({ address }: Target) =>
    isSameServer(address, target.address) && address.database === target.address.database;
  if (targets.some((other) => isProtected(other) && isSame(other))) {
    throw refusal(
      PROTECTED,
      `${target.name} leads to the database of a protected target. Nothing was changed.`,
      "Check its URL.",
    );
  }
}

/** `verb` completes `This … the database`. */
export async function requireLeaveToDestroy(
  project: Project,
  { target, askName }: TaskInput,
  verb: string,
): Promise<void> {
  const { name, address } = target;
  await requireNothingAgainst(project, target);
  const typed = await askName(
    `This ${verb} the database ${address.database} at ${describeServer(address)}. It cannot be undone.`,
  );
  if (typed.trim() === name) return;
  throw refusal("not_confirmed", "Nothing was changed.", `To go ahead, give the target's name: ${name}`);
}

/** What the database itself says. */
async function requireNothingAgainst({ root }: Project, target: Target): Promise<void> {
  const { source } = readMigrationSetOrNone(root, target.database);
  const recorded = await poolOf(target).look(async (session) => {
    if (await isLockHeld(session, target, source.lockFactor)) throw lockHeld(target);
    return source.environment?.read(session, dialectOf(target), target);
  });
  const expected = target.database.rails?.env.RAILS_ENV ?? target.environment;
  if (recorded !== "production" || expected === recorded) return;
  throw refusal(
    PROTECTED,
    `The database of ${target.name} is on record as that of production. Nothing was changed.`,
    `If it is only a copy: RAILS_ENV=${expected} bin/rails db:environment:set`,
  );
}
