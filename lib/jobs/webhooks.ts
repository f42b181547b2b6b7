import { asc, eq, gt } from "drizzle-orm";
import type PgBoss from "pg-boss";
import type { AuditEvent } from "@/lib/audit/event";
import { recordAudit } from "@/lib/audit/record";
import type { Context } from "@/lib/auth/context";
import type { Webhook } from "@/lib/config/project";
import { codeOf, failure, toProblem } from "@/lib/core/errors";
import { sha256 } from "@/lib/core/hash";
import { settings } from "@/lib/store/account-tables";
import { auditEvents } from "@/lib/store/audit-tables";
import { insertedRow } from "@/lib/store/inserted-row";
import { QUEUES } from "./queue";
import { bodyOf, isWantedBy, signedHeaders } from "./webhook-message";

/** By name, since a webhook's URL is a secret and must not be in the store. */
interface Delivery {
  readonly webhook: string;
  readonly eventId: number;
}

const CURSOR = "last event queued for webhooks";
const ANSWER_MS = 10_000;
const BATCH = 500;

/** The pause doubles from two seconds, so the last try is after an hour or two. */
const RETRIES = { retryLimit: 12, retryDelay: 2, retryBackoff: true, expireInSeconds: 60 };

export async function workWebhooks(boss: PgBoss, open: () => Promise<Context>): Promise<void> {
  await boss.work<Delivery>(
    QUEUES.webhooks,
    { includeMetadata: true, pollingIntervalSeconds: 0.5 },
    async (jobs) => {
      for (const { data, retryCount, retryLimit } of jobs)
        await deliver(await open(), data, retryCount >= retryLimit);
    },
  );
}

/** The audit trail is the outbox, so what a command records is sent too, and nothing that was rolled back. */
export function queueWebhooks(boss: PgBoss, { project, store }: Context): Promise<void> {
  return store.db.transaction(async (tx) => {
    const isCursor = eq(settings.name, CURSOR);
    await tx.insert(settings).values({ name: CURSOR, value: "0" }).onConflictDoNothing();
    const cursor = insertedRow(await tx.select().from(settings).where(isCursor).for("update"));
    const isNew = gt(auditEvents.id, Number(cursor.value));
    const events = await tx.select().from(auditEvents).where(isNew).orderBy(asc(auditEvents.id)).limit(BATCH);

    for (const event of events) {
      for (const { name } of project.webhooks.filter((webhook) => isWantedBy(webhook, event))) {
        // The same id again is no second job, in case this transaction fails after it.
        const id = sha256(`${event.hash} ${name}`).slice(0, 32);
        await boss.send(QUEUES.webhooks, { webhook: name, eventId: event.id }, { ...RETRIES, id });
      }
    }
    const last = events.at(-1);
    if (last)
      await tx
        .update(settings)
        .set({ value: String(last.id) })
        .where(isCursor);
  });
}

async function deliver(
  { project, store, actor }: Context,
  delivery: Delivery,
  isLastTry: boolean,
): Promise<void> {
  const webhook = project.webhooks.find(({ name }) => name === delivery.webhook);
  const [event] = await store.db.select().from(auditEvents).where(eq(auditEvents.id, delivery.eventId));
  if (!webhook || !event) return;
  try {
    await post(webhook, event);
  } catch (error) {
    const summary = `gave up sending event ${event.id} to the webhook ${webhook.name}: ${toProblem(error).message}`;
    if (isLastTry)
      await store.db.transaction((tx) => recordAudit(tx, actor, { action: "webhook.failed", summary }));
    throw error;
  }
}

/** Its errors are kept with the job, so none of them holds the URL. */
async function post(webhook: Webhook, event: AuditEvent): Promise<void> {
  const { url, secret } = webhook.resolve();
  const body = bodyOf(event);
  const request = {
    method: "POST",
    body,
    headers: signedHeaders(event, body, secret),
    redirect: "manual",
  } as const;
  const response = await fetch(url.reveal(), { ...request, signal: AbortSignal.timeout(ANSWER_MS) }).catch(
    (error: Error) => {
      throw failure("webhook_failed", `it could not be reached (${codeOf(error.cause) ?? error.name}).`);
    },
  );
  await response.body?.cancel();
  if (!response.ok) throw failure("webhook_failed", `it answered ${response.status}.`);
}
