import type { Context } from "@/lib/auth/context";
import { type ChangeSummary, summariseTexts } from "@/lib/compare/change-summary";
import type { Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import { listOf } from "@/lib/core/words";
import { evaluate } from "@/lib/rehearsal/copied-rows";
import { fingerprint } from "@/lib/schema/fingerprint";
import type { Migration } from "@/lib/sources/migration";
import { readSeedsFile } from "@/lib/sources/seeds/seeds-file";
import { readMigrationSetOrNone } from "@/lib/sources/sources";
import { readHistory } from "@/lib/targets/history";
import { dialectOf, setupOf } from "@/lib/targets/pools";
import { readPlannedSchema } from "@/lib/targets/survey";
import { versionsIn } from "@/lib/targets/versions";
import { unqualified } from "./for-group";
import { changesSince } from "./kept-schemas";
import type { Plan } from "./plan";
import { getPlanEntry, type StoredPlan } from "./stored-plan";

export type Freshness =
  | { readonly state: "fresh" }
  /** The target is where the plan leads, whoever ran it. */
  | { readonly state: "done" }
  /** `reason` is a whole clause. `changes` go from what the plan was made from to what is there. */
  | { readonly state: "stale"; readonly reason: string; readonly changes: readonly ChangeSummary[] };

/** Whether all that a plan was made from still stands. The session is inside a read-only transaction. */
export async function checkFreshness(
  session: Session,
  context: Context,
  target: Target,
  { id, plan }: StoredPlan,
): Promise<Freshness> {
  const set = readMigrationSetOrNone(context.project.root, target.database);
  const history = await readHistory(session, target, set);
  const versions = versionsIn(history);
  const schema = await readPlannedSchema(session, target, set.source);
  const found = fingerprint(schema);
  if (isDone(plan, versions, found)) return { state: "done" };
  const { appliedAt, withdrawnAt } = await getPlanEntry(context, id);
  if (appliedAt) return { state: "stale", reason: "it was already applied once", changes: [] };
  if (withdrawnAt) return { state: "stale", reason: "it was withdrawn", changes: [] };

  const files = changedFiles(context, target, plan);
  const schemaMoved = found !== plan.fingerprintBefore;
  const reason =
    settingsChange(target, plan, history.sqlName) ??
    historyChange(plan.forward.history, versions) ??
    describeFiles(files) ??
    (schemaMoved ? "its schema changed" : await rowsMoved(session, target, plan));
  if (!reason) return { state: "fresh" };
  const moved = schemaMoved ? await changesSince(context.store, plan.fingerprintBefore, schema) : [];
  return { state: "stale", reason, changes: [...files, ...moved] };
}

export function filesMoved(context: Context, target: Target, plan: Plan): string | undefined {
  return describeFiles(changedFiles(context, target, plan));
}

function changedFiles(context: Context, target: Target, plan: Plan): ChangeSummary[] {
  const { migrations } = readMigrationSetOrNone(context.project.root, target.database);
  return fileChanges(plan, plan.origin === "seeds" ? [seedsOnDisk(context, target)] : migrations);
}

function describeFiles(files: readonly ChangeSummary[]): string | undefined {
  return files.length > 0 ? `${listOf(files.map(({ name }) => name))} changed` : undefined;
}

function isDone(plan: Plan, versions: readonly string[], found: string): boolean {
  const { origin, forward, reverse, rehearsal, fingerprintBefore } = plan;
  // Rows leave no trace that could tell.
  if (origin === "seeds" || origin === "copy") return false;
  // Taking an edited file for the applied one changes only a checksum.
  if (origin === "mark" && forward.history.join() === reverse.history.join()) return false;
  if (origin !== "diff") return versions.join() === reverse.history.join();
  return rehearsal.rehearsed && found === rehearsal.fingerprintAfter && found !== fingerprintBefore;
}

function settingsChange(target: Target, plan: Plan, historyTable: string): string | undefined {
  const isSame =
    (plan.tenants ? unqualified(historyTable, target) : historyTable) === plan.source.historyTable &&
    target.isHistoryKept === plan.source.isKept &&
    setupOf(target).every((sql) => plan.session.includes(sql));
  return isSame ? undefined : "its settings changed";
}

function historyChange(planned: readonly string[], found: readonly string[]): string | undefined {
  const [before, now] = [new Set(planned), new Set(found)];
  const added = found.filter((version) => !before.has(version));
  const removed = planned.filter((version) => !now.has(version));
  if (added.length > 0) return `its history gained ${listOf(added)}`;
  return removed.length > 0 ? `its history lost ${listOf(removed)}` : undefined;
}

function seedsOnDisk({ project }: Context, { database }: Target): Pick<Migration, "up"> {
  return { up: readSeedsFile(project.root, database) };
}

function fileChanges(
  { files }: Plan,
  migrations: readonly Pick<Migration, "up" | "down">[],
): ChangeSummary[] {
  const onDisk = migrations
    .flatMap(({ up, down = up }) => [up, down])
    .filter(({ shownAs }) => shownAs in files);
  return summariseTexts(
    "file",
    new Map(Object.entries(files)),
    new Map(onDisk.map((file) => [file.shownAs, file.text])),
  );
}

export async function rowsMoved(
  session: Session,
  target: Target,
  { forward }: Plan,
): Promise<string | undefined> {
  const { catalog } = dialectOf(target);
  for (const table of forward.assumedEmpty) {
    if (await catalog.hasRows(session, table)) return `${table}, which a migration reads, gained rows`;
  }
  for (const { table, expression, value } of forward.copiedRows ?? []) {
    if ((await evaluate(session, expression)) !== value)
      return `the rows of ${table} changed after they were copied`;
  }
  return undefined;
}
