import { sql } from "drizzle-orm";
import {
  boolean,
  doublePrecision,
  index,
  integer,
  json,
  pgTable,
  primaryKey,
  text,
} from "drizzle-orm/pg-core";
import type { Problem } from "../core/errors";
import type { Progress } from "../core/progress";
import { userId } from "./account-tables";
import { createdAt, id, moment } from "./columns";

/** The key of the process that is working on the row. See presence.ts. */
const worker = () => integer("worker").notNull();

export const plans = pgTable(
  "plans",
  {
    id: id(),
    target: text("target").notNull(),
    title: text("title").notNull(),
    status: text("status", { enum: ["rehearsing", "ready", "failed"] }).notNull(),
    request: json("request").notNull(),
    basis: text("basis").notNull(),
    digest: text("digest"),
    /** json rather than jsonb, which would refuse some text that a migration may hold. */
    content: json("content"),
    progress: json("progress").$type<Progress>(),
    problem: json("problem").$type<Problem>(),
    worker: worker(),
    /** None for a command that was given no token. */
    authorId: userId("author_id"),
    author: text("author").notNull().default("someone"),
    createdAt: createdAt(),
    /** When it was last asked for. An older plan can become the current one again. */
    askedAt: moment("asked_at").notNull().defaultNow(),
    withdrawnAt: moment("withdrawn_at"),
    appliedAt: moment("applied_at"),
    /** What was found, if it was applied by hand. */
    outside: json("outside"),
  },
  (table) => [index("plans_target_idx").on(table.target, table.id), index("plans_basis_idx").on(table.basis)],
);

const planId = () =>
  integer("plan_id")
    .notNull()
    .references(() => plans.id);

/** Rows are only added. Someone's newest row stands for their view. */
export const reviews = pgTable(
  "approvals",
  {
    id: id(),
    planId: planId(),
    digest: text("digest").notNull(),
    /** None for a name that was typed into a store with no accounts. Such an approval does not count. */
    userId: userId(),
    reviewer: text("approver").notNull(),
    verdict: text("verdict", { enum: ["approved", "changes-asked", "withdrawn"] })
      .notNull()
      .default("approved"),
    note: text("note").notNull().default(""),
    createdAt: createdAt(),
  },
  (table) => [index("approvals_digest_idx").on(table.digest)],
);

export const comments = pgTable(
  "comments",
  {
    id: id(),
    planId: planId(),
    author: text("author").notNull(),
    /** The statement that it is about. All three are null for a comment on the whole plan. */
    script: text("script", { enum: ["forward", "reverse"] }),
    version: text("version"),
    statement: integer("statement"),
    text: text("text").notNull(),
    createdAt: createdAt(),
  },
  (table) => [index("comments_plan_idx").on(table.planId)],
);

/** The definitions behind a plan's fingerprints, to show what has moved since. */
export const schemas = pgTable("schemas", {
  fingerprint: text("fingerprint").primaryKey(),
  objects: json("objects").notNull(),
});

/** A bundle that was taken away. Its files follow from its plan and the approvers at that moment. */
export const bundles = pgTable(
  "bundles",
  {
    id: id(),
    planId: planId(),
    approvers: json("approvers").$type<string[]>().notNull(),
    createdAt: createdAt(),
  },
  (table) => [index("bundles_plan_idx").on(table.planId)],
);

/** The applying of plans to the tenants of a fleet. Each tenant has a run of its own. */
export const rollouts = pgTable("rollouts", {
  id: id(),
  target: text("target").notNull(),
  planIds: json("plan_ids").$type<number[]>().notNull(),
  status: text("status", { enum: ["running", "applied", "stopped"] }).notNull(),
  accepted: json("accepted").$type<string[]>().notNull(),
  override: text("override"),
  problem: json("problem").$type<Problem>(),
  /** None while it waits in the queue. */
  worker: integer("worker"),
  operator: text("operator").notNull(),
  operatorId: userId("operator_id"),
  via: text("via").notNull(),
  cancelledBy: text("cancelled_by"),
  startedAt: moment("started_at").notNull().defaultNow(),
  endedAt: moment("ended_at"),
});

export const runs = pgTable(
  "runs",
  {
    id: id(),
    planId: planId(),
    /** For a plan of many tenants: the name of this one's target. */
    tenant: text("tenant"),
    rolloutId: integer("rollout_id").references(() => rollouts.id),
    status: text("status", {
      enum: ["scheduled", "running", "applied", "failed", "refused", "interrupted"],
    }).notNull(),
    accepted: json("accepted").$type<string[]>().notNull(),
    problem: json("problem").$type<Problem>(),
    /** None while it waits in the queue. */
    worker: integer("worker"),
    operator: text("operator").notNull().default("someone"),
    operatorId: userId("operator_id"),
    via: text("via").notNull().default("dashboard"),
    /** The reason, if an admin ran it against the policy. */
    override: text("override"),
    /** For one that goes on from where another stopped. */
    resumption: json("resumption"),
    cancelledBy: text("cancelled_by"),
    /** What the target says of the statement that is running. */
    live: json("live"),
    /** What its checks had to say. */
    notes: json("notes").$type<string[]>().notNull().default([]),
    verification: json("verification"),
    /** From before its first statement until it is known to have left nothing half done. */
    isUnsettled: boolean("is_unsettled").notNull().default(false),
    /** What the target showed after it had stopped. */
    aftermath: json("aftermath"),
    /** How it was settled. A sentence. */
    resolution: text("resolution"),
    /** For a scheduled one, when it is due. */
    startedAt: moment("started_at").notNull().defaultNow(),
    endedAt: moment("ended_at"),
  },
  (table) => [
    index("runs_plan_idx").on(table.planId),
    index("runs_open_idx").on(table.id).where(sql`is_unsettled OR status IN ('scheduled', 'running')`),
  ],
);

/** The journal. A statement that can take effect on its own has its row before it is sent. */
export const runStatements = pgTable(
  "run_statements",
  {
    runId: integer("run_id")
      .notNull()
      .references(() => runs.id),
    step: integer("step").notNull(),
    statement: integer("statement").notNull(),
    state: text("state", { enum: ["running", "done", "failed", "undone", "unknown"] }).notNull(),
    startedAt: moment("started_at").notNull().defaultNow(),
    milliseconds: doublePrecision("milliseconds"),
    /** What code sent. The plan has every other statement. */
    sql: text("sql"),
    /** A hash of what the catalog said before it, or the mark of its transaction, by which to tell after a crash whether it ran. */
    trace: text("trace"),
  },
  (table) => [primaryKey({ columns: [table.runId, table.step, table.statement] })],
);

/** The histories of the targets that have no table for one. */
export const keptHistories = pgTable(
  "kept_histories",
  {
    target: text("target").notNull(),
    version: text("version").notNull(),
    name: text("name").notNull(),
    checksum: text("checksum"),
    createdAt: createdAt(),
  },
  (table) => [primaryKey({ columns: [table.target, table.version] })],
);

/** For each target, a schema to measure drift from where its migrations cannot tell. */
export const baselines = pgTable("baselines", {
  target: text("target").primaryKey(),
  /** The run that left it. None for one that someone accepted. */
  runId: integer("run_id").references(() => runs.id),
  /** Whether it is an accepted one, or follows from one by runs alone. */
  accepted: boolean("accepted").notNull(),
  /** SQL rather than a snapshot, whose shape a later release may change. */
  statements: json("statements").$type<string[]>().notNull(),
  history: json("history").$type<string[]>().notNull(),
  fingerprint: text("fingerprint").notNull(),
  createdAt: createdAt(),
});

/** The last check of each target. */
export const driftChecks = pgTable("drift_checks", {
  target: text("target").primaryKey(),
  /** A hash of all that went into it. While that stands, so does the result. */
  basis: text("basis"),
  drift: json("drift"),
  differences: integer("differences"),
  problem: json("problem").$type<Problem>(),
  /** Set by whatever makes the result doubtful, such as a run. */
  isDue: boolean("is_due").notNull().default(false),
  /** Set while a check is under way. */
  worker: integer("worker"),
  checkedAt: moment("checked_at"),
});
