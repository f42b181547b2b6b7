import { randomBytes } from "node:crypto";
import type { Session } from "@/lib/connections/session";
import { sha256 } from "@/lib/core/hash";
import type { Dialect } from "@/lib/dialects/dialect";

const PREFIX = "signalbox_scratch_";
const RANDOM_DIGITS = 12;

/** It ends in a hash of the rest, so that no name that a person chose is taken for one of these. */
export function scratchName(random = randomBytes(RANDOM_DIGITS / 2).toString("hex")): string {
  return PREFIX + random + sha256(PREFIX + random).slice(0, 8);
}

function isOurs(name: string): boolean {
  return name === scratchName(name.slice(PREFIX.length, PREFIX.length + RANDOM_DIGITS));
}

/** Drops the scratch databases whose process has gone. */
export async function sweep(session: Session, { scratch, databases }: Dialect): Promise<void> {
  for (const name of (await scratch.unclaimed(session, PREFIX)).filter(isOurs)) {
    // Its owner may have claimed it while the list was read, and it may be another account's.
    if ((await scratch.unclaimed(session, name)).length === 0) continue;
    await databases.drop(session, name, { force: true }).catch(() => {});
  }
}
