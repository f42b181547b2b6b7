import { createHmac } from "node:crypto";
import type { Action, AuditEvent } from "@/lib/audit/event";
import type { Webhook } from "@/lib/config/project";
import { dashboardUrl, paths } from "@/lib/core/links";
import type { Secret } from "@/lib/core/secret";

const EVENTS: Readonly<Partial<Record<Action, Webhook["events"][number]>>> = {
  "plan.review_asked": "review_asked",
  "plan.approved": "approved",
  "run.applied": "finished",
  "plan.applied_outside": "finished",
  "rollout.applied": "finished",
  "rollout.stopped": "failed",
  "run.failed": "failed",
  "run.interrupted": "failed",
  "drift.found": "drift",
  "run.overridden": "override",
};

export function isWantedBy({ events }: Webhook, { action }: AuditEvent): boolean {
  return events.some((event) => event === EVENTS[action as Action]);
}

/** Slack shows `text` and passes over the rest. */
export function bodyOf(event: AuditEvent): string {
  const { id, at, action, actor, summary, target, planId, runId, details } = event;
  const link = dashboardUrl() + pathOf(event);
  const text = `${forSlack(`${target}: ${actor} ${summary}`)} <${link}|Open>`;
  const facts = { id, at, action, actor, summary, target, plan: planId, run: runId, link, details };
  return JSON.stringify({ text, event: EVENTS[action as Action], ...facts });
}

function pathOf({ runId, planId, target, details }: AuditEvent): string {
  const { rollout } = Object(details) as { rollout?: number };
  if (rollout) return paths.rollout(rollout);
  if (runId) return paths.run(runId);
  return planId ? paths.plan(planId) : paths.drift(target ?? "");
}

/** Otherwise a name could hold a link, or call the whole channel. */
function forSlack(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

/** The headers of the Standard Webhooks scheme. The time is signed too, so that a copy soon grows too old. */
export function signedHeaders({ hash }: AuditEvent, body: string, secret: Secret): Record<string, string> {
  const timestamp = String(Math.floor(Date.now() / 1000));
  const signature = createHmac("sha256", secret.reveal())
    .update(`${hash}.${timestamp}.${body}`)
    .digest("base64");
  return {
    "content-type": "application/json",
    "webhook-id": hash,
    "webhook-timestamp": timestamp,
    "webhook-signature": `v1,${signature}`,
  };
}
