import type { Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import { listOf } from "@/lib/core/words";
import { fingerprint } from "@/lib/schema/fingerprint";
import type { Migration } from "@/lib/sources/migration";
import { readMigrationSetOrNone } from "@/lib/sources/sources";
import type { Context } from "@/lib/store/context";
import { readHistory, versionsIn } from "@/lib/targets/history";
import { dialectOf, setupOf } from "@/lib/targets/pools";
import { readPlannedSchema } from "@/lib/targets/survey";
import type { Plan } from "./plan";
import { type StoredPlan, wasApplied } from "./stored-plan";

export type Freshness =
  | { readonly state: "fresh" }
  /** The target is where the plan leads, whoever ran it. */
  | { readonly state: "done" }
  /** `reason` is a whole clause. */
  | { readonly state: "stale"; readonly reason: string };

/** Whether all that a plan was made from still stands. The session is inside a read-only transaction. */
export async function checkFreshness(
  session: Session,
  context: Context,
  target: Target,
  { id, plan }: StoredPlan,
): Promise<Freshness> {
  const { source, migrations } = readMigrationSetOrNone(context.project.root, target.database);
  const history = await readHistory(session, target, source);
  const versions = versionsIn(history);
  const found = fingerprint(await readPlannedSchema(session, target, source));
  if (isDone(plan, versions, found)) return { state: "done" };
  if (await wasApplied(context, id)) return { state: "stale", reason: "it was already applied once" };

  const reason =
    settingsChange(target, plan, history.sqlName) ??
    historyChange(plan.forward.history, versions) ??
    fileChange(plan, migrations) ??
    (await rowsGained(session, target, plan)) ??
    (found === plan.fingerprintBefore ? undefined : "its schema changed");
  return reason ? { state: "stale", reason } : { state: "fresh" };
}

function isDone(plan: Plan, versions: readonly string[], found: string): boolean {
  const { origin, reverse, rehearsal, fingerprintBefore } = plan;
  if (origin !== "diff") return versions.join() === reverse.history.join();
  return rehearsal.rehearsed && found === rehearsal.fingerprintAfter && found !== fingerprintBefore;
}

function settingsChange(target: Target, plan: Plan, historyTable: string): string | undefined {
  const isSame =
    historyTable === plan.source.historyTable && setupOf(target).every((sql) => plan.session.includes(sql));
  return isSame ? undefined : "its settings changed";
}

function historyChange(planned: readonly string[], found: readonly string[]): string | undefined {
  const [before, now] = [new Set(planned), new Set(found)];
  const added = found.filter((version) => !before.has(version));
  const removed = planned.filter((version) => !now.has(version));
  if (added.length > 0) return `its history gained ${listOf(added)}`;
  return removed.length > 0 ? `its history lost ${listOf(removed)}` : undefined;
}

function fileChange({ files }: Plan, migrations: readonly Migration[]): string | undefined {
  const onDisk = new Map(
    migrations.flatMap(({ up, down = up }) => [up, down]).map((file) => [file.shownAs, file.text]),
  );
  const changed = Object.keys(files).filter((file) => onDisk.get(file) !== files[file]);
  return changed.length > 0 ? `${listOf(changed)} changed` : undefined;
}

export async function rowsGained(
  session: Session,
  target: Target,
  { forward }: Plan,
): Promise<string | undefined> {
  const { catalog } = dialectOf(target);
  for (const table of forward.assumedEmpty) {
    if (await catalog.hasRows(session, table)) return `${table}, which a migration reads, gained rows`;
  }
  return undefined;
}
