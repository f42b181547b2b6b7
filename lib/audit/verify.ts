import { asc, gt } from "drizzle-orm";
import { auditEvents } from "@/lib/store/audit-tables";
import type { Store } from "@/lib/store/store";
import { type AuditEvent, hashOf } from "./event";

export interface Verification {
  /** How many events hold, from the first on. */
  readonly events: number;
  /** The hash of the last of them. */
  readonly head: string;
  readonly fault?: string;
}

const BATCH = 2000;

/**
 * Whoever owns the store could cut off the newest events, or rewrite the whole chain.
 * `anchor` is a head that was noted elsewhere earlier, and exposes both.
 */
export async function verifyTrail(store: Store, anchor?: string): Promise<Verification> {
  let sound = { events: 0, head: "" };
  let hasAnchor = anchor === undefined;
  for await (const event of allEvents(store)) {
    if (event.id !== sound.events + 1) return { ...sound, fault: `Event ${sound.events + 1} is missing.` };
    if (event.hash !== hashOf(event, sound.head))
      return { ...sound, fault: `Event ${event.id} was altered.` };
    sound = { events: event.id, head: event.hash };
    hasAnchor ||= event.hash === anchor;
  }
  return hasAnchor
    ? sound
    : { ...sound, fault: `No event has the hash ${anchor}: the trail was cut short or rewritten.` };
}

async function* allEvents({ db }: Store): AsyncGenerator<AuditEvent> {
  let batch: AuditEvent[] = [];
  do {
    const last = batch.at(-1);
    const rest = db
      .select()
      .from(auditEvents)
      .where(last && gt(auditEvents.id, last.id));
    batch = await rest.orderBy(asc(auditEvents.id)).limit(BATCH);
    yield* batch;
  } while (batch.length === BATCH);
}
