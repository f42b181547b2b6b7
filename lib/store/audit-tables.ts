import { index, integer, json, pgTable, text } from "drizzle-orm/pg-core";
import { moment } from "./columns";

/** A trigger in the store's migrations refuses every UPDATE, DELETE and TRUNCATE. */
export const auditEvents = pgTable(
  "audit_events",
  {
    /** From one, with no gaps, so that a missing event shows. */
    id: integer("id").primaryKey(),
    at: moment("at").notNull(),
    actor: text("actor").notNull(),
    via: text("via").notNull(),
    action: text("action").notNull(),
    summary: text("summary").notNull(),
    target: text("target"),
    planId: integer("plan_id"),
    runId: integer("run_id"),
    details: json("details").$type<Record<string, unknown>>().notNull(),
    /** Of the fields above and the hash of the event before. */
    hash: text("hash").notNull(),
  },
  (table) => [index("audit_events_target_idx").on(table.target, table.id)],
);
