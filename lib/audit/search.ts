import { and, desc, eq, gte, lt, type SQL, type SQLWrapper, sql } from "drizzle-orm";
import type { Visit } from "@/lib/auth/context";
import { isAdmin, isVisibleTo } from "@/lib/auth/permissions";
import { storable } from "@/lib/core/typed-text";
import { auditEvents } from "@/lib/store/audit-tables";
import type { AuditEvent } from "./event";

export interface EventFilter {
  /** Found in the actor's name or in the summary, whatever the case. */
  readonly text?: string;
  readonly target?: string;
  readonly action?: string;
  /** Days in UTC, such as 2026-03-01. Both ends count. */
  readonly since?: string;
  readonly until?: string;
  /** Only events older than the one with this id. */
  readonly before?: number;
}

const DAY_MS = 86_400_000;

/** Newest first. Events about accounts are for admins, and the rest for whoever may see their target. */
export function searchEvents(
  { store, actor }: Visit,
  filter: EventFilter,
  limit: number,
): Promise<AuditEvent[]> {
  const { text, target, action, since, until, before } = filter;
  const conditions = [
    isAdmin(actor) ? undefined : isVisibleTo(actor, auditEvents.target),
    text ? contains(sql`${auditEvents.actor} || ' ' || ${auditEvents.summary}`, text) : undefined,
    target ? eq(auditEvents.target, storable(target)) : undefined,
    action ? eq(auditEvents.action, storable(action)) : undefined,
    since ? gte(auditEvents.at, new Date(since)) : undefined,
    until ? lt(auditEvents.at, new Date(Date.parse(until) + DAY_MS)) : undefined,
    before ? lt(auditEvents.id, before) : undefined,
  ];
  return store.db
    .select()
    .from(auditEvents)
    .where(and(...conditions))
    .orderBy(desc(auditEvents.id))
    .limit(limit);
}

function contains(haystack: SQLWrapper, needle: string): SQL {
  return sql`strpos(lower(${haystack}), lower(${storable(needle)})) > 0`;
}
