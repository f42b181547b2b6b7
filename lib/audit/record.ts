import { desc, sql } from "drizzle-orm";
import type { Actor } from "@/lib/auth/actor";
import { storable } from "@/lib/core/typed-text";
import { oneLine } from "@/lib/core/words";
import { auditEvents } from "@/lib/store/audit-tables";
import type { Transaction } from "@/lib/store/store";
import { type Action, hashOf } from "./event";

export interface Deed {
  readonly action: Action;
  /** Completes a sentence whose subject is the actor: `approved plan 7`. */
  readonly summary: string;
  readonly target?: string;
  readonly planId?: number;
  readonly runId?: number;
  readonly details?: Readonly<Record<string, unknown>>;
}

const APPENDING = 0x5342_4155;

/** Takes a transaction, so that a change and its record stand or fall together. Call it last: others wait on it. */
export async function recordAudit(
  tx: Transaction,
  actor: Pick<Actor, "name" | "via">,
  deed: Deed,
): Promise<void> {
  await tx.execute(sql`SELECT pg_advisory_xact_lock(${APPENDING})`);
  const { id, hash } = auditEvents;
  const [last] = await tx.select({ id, hash }).from(auditEvents).orderBy(desc(id)).limit(1);
  const event = {
    id: (last?.id ?? 0) + 1,
    at: new Date(),
    actor: actor.name,
    via: actor.via,
    action: deed.action,
    summary: storable(oneLine(deed.summary)),
    target: deed.target ?? null,
    planId: deed.planId ?? null,
    runId: deed.runId ?? null,
    details: { ...deed.details },
  };
  await tx.insert(auditEvents).values({ ...event, hash: hashOf(event, last?.hash ?? "") });
}
