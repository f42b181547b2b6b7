import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Address, revealUrl } from "@/lib/config/address";
import { findTarget } from "@/lib/config/find-target";
import { loadProject } from "@/lib/config/load-project";
import { Pool } from "@/lib/connections/pool";
import type { Session } from "@/lib/connections/session";
import { installedPath } from "@/lib/core/installation";
import { driver } from "@/lib/dialects/postgres/driver";
import { draftPlan } from "@/lib/plans/draft-plan";
import { selectMigrations } from "@/lib/plans/select-migrations";
import { closePoolOf } from "@/lib/targets/pools";
import { surveyTarget } from "@/lib/targets/survey";
import { SETUP, STATEMENTS } from "./hazard-statements";
import { withProject } from "./project";
import { judge } from "./report";
import { run } from "./schemas";

/** A change to the catalog alone takes a few milliseconds, and going through the table ten times this. */
const LONG_WAIT_MS = 25;

/** Its rules that claim neither a long lock nor a loss of data, and so count neither for it nor against it. */
const NO_SUCH_CLAIM =
  /^(?:prefer-|require-.*timeout|renaming-|ban-drop-(?:not-null|constraint|default)|ban-char|ban-set-default|adding-required-field|ban-concurrent-index-creation-in)/;

interface Verdict {
  readonly sql: string;
  readonly harm?: string;
  readonly ours: readonly string[];
  readonly squawk: readonly string[];
}

export async function benchHazards(server: Address): Promise<void> {
  const filled = { ...server, database: "hazards" };
  await run(server, ["CREATE DATABASE hazards"]);
  await run(filled, SETUP);
  const verdicts: Verdict[] = [];
  await withProject({ bench: revealUrl(filled) }, async (root) => {
    for (const sql of STATEMENTS) {
      const file = join(root, "migrations", "1_case.sql");
      writeFileSync(file, `${needsNoTransaction(sql) ? "-- signalbox:no-transaction\n" : ""}${sql};\n`);
      verdicts.push({
        sql,
        ours: await ourAlarms(root),
        squawk: squawkAlarms(file, sql),
        harm: await harmOf(server, sql),
      });
    }
  });
  report(verdicts);
}

function needsNoTransaction(sql: string): boolean {
  return /CONCURRENTLY|^VACUUM/.test(sql);
}

/** On a table of this size, each that blocks or loses data is a danger. */
async function ourAlarms(root: string): Promise<string[]> {
  const project = await loadProject(root);
  const target = findTarget(project, "app@bench");
  const survey = await surveyTarget(project, target);
  const { plan } = await draftPlan(
    project,
    survey,
    selectMigrations(survey, { origin: "migrations" }),
    () => {},
  );
  await closePoolOf(target);
  return plan.forward.hazards.filter(({ severity }) => severity === "danger").map(({ rule }) => rule);
}

function squawkAlarms(file: string, sql: string): string[] {
  const flags = [
    "--reporter",
    "json",
    "--pg-version",
    "18",
    ...(needsNoTransaction(sql) ? [] : ["--assume-in-transaction"]),
  ];
  const { stdout } = spawnSync(installedPath("node_modules/.bin/squawk"), [...flags, file], {
    encoding: "utf8",
  });
  const found: { rule_name: string }[] = JSON.parse(stdout || "[]");
  return [...new Set(found.map(({ rule_name }) => rule_name))].filter((rule) => !NO_SUCH_CLAIM.test(rule));
}

/** Runs it on a copy of the filled tables, while another session keeps asking for the lock that a write takes. */
async function harmOf(server: Address, sql: string): Promise<string | undefined> {
  await run(server, ["CREATE DATABASE trial TEMPLATE hazards"]);
  const pool = new Pool(driver, { name: "trial", address: { ...server, database: "trial" } });
  const harm = await pool.pin((migrator) =>
    pool.pin(async (writer) => {
      const before = await countValues(writer);
      const wait = await longestWait(writer, migrator.execute(sql));
      if ((await countValues(writer)) < before) return "loses data";
      return wait > LONG_WAIT_MS ? `blocks for ${wait.toFixed(0)} ms` : undefined;
    }),
  );
  await pool.close();
  await run(server, ["DROP DATABASE trial WITH (FORCE)"]);
  return harm;
}

async function longestWait(writer: Session, migrating: Promise<void>): Promise<number> {
  let [longest, isDone] = [0, false];
  const ended = migrating.finally(() => {
    isDone = true;
  });
  while (!isDone) {
    const start = performance.now();
    await writer.execute("DO $$ BEGIN LOCK orders, users IN ROW EXCLUSIVE MODE; END $$").catch(() => {});
    longest = Math.max(longest, performance.now() - start);
    await sleep(1);
  }
  await ended;
  return longest;
}

async function countValues(session: Session): Promise<number> {
  const sizeOf = (table: string) =>
    `(SELECT count(*) FROM ${table}) * coalesce((SELECT count(*) FROM json_object_keys((SELECT to_json(t) FROM ${table} t LIMIT 1))), 0)`;
  const [row] = await session
    .query<{ n: string }>(`SELECT ${sizeOf("orders")} + ${sizeOf("users")} AS n`)
    .catch(() => []);
  return Number(row?.n ?? 0);
}

function report(verdicts: readonly Verdict[]): void {
  for (const { sql, harm, ours, squawk } of verdicts) {
    if ([ours, squawk].every((alarms) => alarms.length > 0 === Boolean(harm))) continue;
    console.log(
      `  ${sql}\n      server: ${harm ?? "no harm"}; Signalbox: ${ours.join() || "quiet"}; Squawk: ${squawk.join() || "quiet"}`,
    );
  }
  const harmful = verdicts.filter(({ harm }) => harm);
  const falseAlarms = (tool: "ours" | "squawk") =>
    verdicts.filter((each) => !each.harm && each[tool].length > 0).length;
  const found = (tool: "ours" | "squawk") => harmful.filter((each) => each[tool].length > 0).length;
  console.log(`  Of ${verdicts.length} migrations, ${harmful.length} did harm.`);
  console.log(`  Signalbox found ${found("ours")}, with ${falseAlarms("ours")} false alarms.`);
  console.log(`  Squawk found ${found("squawk")}, with ${falseAlarms("squawk")} false alarms.`);
  judge(
    "found by Squawk alone",
    harmful.filter(({ ours, squawk }) => ours.length === 0 && squawk.length > 0).length,
    0,
  );
  judge("our false alarms over Squawk's", falseAlarms("ours") / falseAlarms("squawk"), 0.99);
}
