import { describeDuration } from "@/lib/core/words";
import type { OtherSession } from "@/lib/dialects/activity";

export function describeSession({ id, user, client, state, seconds }: OtherSession): string {
  const who = [user, client].filter(Boolean).join(", ");
  return `session ${id} (${who}), ${state} for ${seconds > 0 ? describeDuration(seconds * 1000) : "under a second"}`;
}
