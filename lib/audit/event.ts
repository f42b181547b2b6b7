import { digestOf } from "@/lib/core/hash";
import type { auditEvents } from "@/lib/store/audit-tables";

export const ACTIONS = [
  "account.created",
  "account.disabled",
  "account.enabled",
  "account.password_changed",
  "account.roles_changed",
  "account.signed_in",
  "baseline.accepted",
  "baseline.forgotten",
  "bundle.taken",
  "config.written",
  "database.created",
  "database.dropped",
  "database.loaded",
  "database.truncated",
  "drift.found",
  "connections.closed",
  "link.made",
  "link.revoked",
  "migration.saved",
  "plan.applied_outside",
  "plan.approved",
  "plan.changes_asked",
  "plan.commented",
  "plan.made",
  "plan.review_asked",
  "plan.review_withdrawn",
  "plan.withdrawn",
  "rollout.applied",
  "rollout.cancelled",
  "rollout.started",
  "rollout.stopped",
  "run.applied",
  "run.cancelled",
  "run.failed",
  "run.interrupted",
  "run.overridden",
  "run.refused",
  "run.resolved",
  "run.scheduled",
  "run.started",
  "token.made",
  "token.revoked",
  "webhook.failed",
] as const;

export type Action = (typeof ACTIONS)[number];

export type AuditEvent = typeof auditEvents.$inferSelect;

/** Every stored trail depends on this. It must never change. */
export function hashOf(event: Omit<AuditEvent, "hash">, previous: string): string {
  const { id, at, actor, via, action, summary, target, planId, runId, details } = event;
  return digestOf([
    previous,
    id,
    at.toISOString(),
    actor,
    via,
    action,
    summary,
    target,
    planId,
    runId,
    details,
  ]);
}
