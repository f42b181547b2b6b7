import { sha256 } from "@/lib/core/hash";
import type { Snapshot } from "./snapshot";

/** A hash of just what compareSnapshots looks at, so the two always agree. */
export function fingerprint({ objects }: Pick<Snapshot, "objects">): string {
  const entries = objects.map(({ id, definition }) => JSON.stringify([id, definition]));
  return sha256(entries.sort().join("\n"));
}
