import { sha256 } from "@/lib/core/hash";
import { anonymous } from "./anonymous";
import type { Snapshot } from "./snapshot";

/** A hash of just what compareSnapshots looks at, so the two always agree. */
export function fingerprint(snapshot: Pick<Snapshot, "objects" | "omissions">): string {
  const entries = anonymous(snapshot).map(({ id, definition }) => JSON.stringify([id, definition]));
  return sha256(entries.sort().join("\n"));
}
