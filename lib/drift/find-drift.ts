import { summariseChanges } from "@/lib/compare/change-summary";
import { forwardStatements } from "@/lib/compare/compare-schemas";
import { pairOf } from "@/lib/compare/read-pair";
import { comparisonScript } from "@/lib/compare/schema-script";
import type { Project } from "@/lib/config/project";
import { failure, type Outcome, outcomeOf, type Problem, refusal, unwrap } from "@/lib/core/errors";
import type { ReportProgress } from "@/lib/core/progress";
import { listOf } from "@/lib/core/words";
import { printsAlike } from "@/lib/dialects/server-version";
import { type Replay, replay } from "@/lib/rehearsal/replay";
import { fingerprint } from "@/lib/schema/fingerprint";
import type { SchemaObject, Snapshot } from "@/lib/schema/snapshot";
import { canonicalVersion, labelOf, type Migration } from "@/lib/sources/migration";
import { requireMigrations } from "@/lib/sources/sources";
import { versionsIn } from "@/lib/targets/versions";
import type { Baseline } from "./baseline";
import type { Drift, Reference } from "./drift";
import type { Observation } from "./observe";

export interface Inquiry {
  readonly project: Project;
  readonly seen: Observation;
  /** Asked only if the migrations do not explain the target, so that a clean one needs no store. */
  readBaseline(): Promise<Baseline | undefined>;
  readonly report: ReportProgress;
}

type Replaying = Omit<Inquiry, "readBaseline">;

const UNKNOWN_EFFECT = {
  failed: "has failed, and a part of it may be in effect",
  outdated: "has changed since it last ran",
  baseline: "is a baseline that no file builds",
} as const;

export async function findDrift(inquiry: Inquiry): Promise<Drift> {
  const replayed = await outcomeOf(() => againstMigrations(inquiry));
  if (replayed.value?.changes.length === 0) return replayed.value;

  const baseline = await inquiry.readBaseline();
  if (replayed.problem) return fallBack(inquiry, baseline, replayed.problem);
  if (!baseline?.accepted) return replayed.value;

  const accepted = await outcomeOf(() => againstBaseline(inquiry, baseline));
  if (!accepted.problem) return accepted.value;
  return withNote(replayed.value, `The accepted baseline no longer applies: ${causeOf(accepted.problem)}`);
}

async function fallBack(inquiry: Inquiry, baseline: Baseline | undefined, obstacle: Problem): Promise<Drift> {
  const { name, database } = inquiry.seen.target;
  const hasMigrations = database.migrationFolders.length > 0;
  const why = hasMigrations
    ? `Its history cannot be replayed: ${causeOf(obstacle)}`
    : "It has no migrations.";
  const compared = baseline && (await outcomeOf(() => againstBaseline(inquiry, baseline)));
  if (compared?.value) return hasMigrations ? withNote(compared.value, why) : compared.value;

  const nor = compared?.problem
    ? `Its baseline is of no use: ${causeOf(compared.problem)}`
    : "It has no baseline.";
  throw refusal(
    "drift_unknown",
    [`There is nothing to hold ${name} against.`, why, nor].join("\n"),
    `If its schema is right as it stands, accept it as the baseline: signalbox drift ${name} --accept-baseline`,
  );
}

/** The target against what these migrations build. */
export function againstBuild(inquiry: Replaying, migrations: readonly Migration[]): Promise<Drift> {
  const moves = [{ direction: "up", migrations }] as const;
  return closestReplay(inquiry, { moves }, { kind: "migrations", count: migrations.length });
}

async function againstMigrations(inquiry: Inquiry): Promise<Drift> {
  const { standing, history, target } = inquiry.seen;
  const { applied, missing, edited } = standing;
  requireMigrations(target.database);
  const drift = await againstBuild(inquiry, applied);

  // Whatever differs may be just what those did.
  if (missing.length > 0 && drift.changes.length > 0) throw noFileFor(missing.map(labelOf));
  const unknown = history.entries.find(({ state }) => state);
  if (unknown?.state && drift.changes.length > 0)
    throw failure("migration_missing", `${unknown.version} ${UNKNOWN_EFFECT[unknown.state]}.`);
  if (edited.length === 0) return drift;
  return withNote(
    drift,
    `${listOf(edited.map(labelOf))} changed after being applied, and was replayed as it is now.`,
  );
}

async function againstBaseline(inquiry: Inquiry, baseline: Baseline): Promise<Drift> {
  const { seen } = inquiry;
  // A repeatable migration whose file has changed is still in effect as it was.
  const inEffect = (versions: readonly string[]) => versions.map((each) => each.replace(" (outdated)", ""));
  const [then, now] = [inEffect(baseline.history), inEffect(versionsIn(seen.history))];
  const moves = [
    { direction: "down", migrations: onlyIn(seen, then, now).toReversed() },
    { direction: "up", migrations: onlyIn(seen, now, then) },
  ] as const;
  const since = moves[0].migrations.length + moves[1].migrations.length;
  const reference: Reference = baseline.runId
    ? { kind: "run", run: baseline.runId, since }
    : { kind: "baseline", at: baseline.createdAt.toISOString(), since };

  const isUnmoved = since === 0 && fingerprint(seen.schema) === baseline.fingerprint;
  if (isUnmoved) return measure(inquiry, seen.watched, reference);
  return closestReplay(inquiry, { start: baseline.statements, moves }, reference);
}

/** How the migrations were run can only be inferred. A difference that one likely way does not show is no drift. */
async function closestReplay(
  inquiry: Replaying,
  course: Pick<Replay, "start" | "moves">,
  reference: Reference,
): Promise<Drift> {
  const { project, seen: survey, report } = inquiry;
  const attempt = (asAtFirst: boolean) =>
    outcomeOf(async () => {
      const built = await replay(project, {
        ...course,
        survey,
        asAtFirst,
        omissions: survey.omissions,
        report,
      });
      return measure(inquiry, built, reference);
    });
  const first = await attempt(true);
  if (first.value?.changes.length === 0) return first.value;

  const second = await attempt(false);
  const sizeOf = ({ value }: Outcome<Drift>) => value?.changes.length ?? Number.POSITIVE_INFINITY;
  return unwrap(sizeOf(first) < sizeOf(second) ? first : second);
}

/** The migrations that one history has and the other lacks. */
function onlyIn({ migrations }: Observation, one: readonly string[], other: readonly string[]) {
  const excluded = new Set(other);
  const wanted = new Set(one.filter((version) => !excluded.has(version)).map(canonicalVersion));
  const found = migrations.filter(({ version }) => wanted.delete(version));
  if (wanted.size > 0) throw noFileFor([...wanted]);
  return found;
}

async function measure({ project, seen }: Replaying, built: Snapshot, reference: Reference): Promise<Drift> {
  const { target, dialect, watched, likeness, omissions } = seen;
  const { snapshot, notes } = dialect.schema.reconcile(withoutHidden(built, watched), watched);
  const pair = await pairOf(project, {
    dialect,
    from: { label: target.name, snapshot: watched, likeness, extensionSchema: target.extensionSchema },
    to: { label: "its expected schema", snapshot, likeness },
    omissions,
    notes,
  });
  const changes = summariseChanges(pair.to, pair.from);
  // Differences that may be only in how two servers print are no grounds for an alarm.
  if (changes.length > 0 && !printsAlike(pair.from.server, pair.to.server)) {
    throw failure("unlike_servers", pair.notes.join(" "));
  }
  return {
    target: target.name,
    reference,
    changes,
    sql: comparisonScript(pair, forwardStatements(pair, {})),
    fingerprint: fingerprint(seen.schema),
    notCompared: pair.notCompared,
    notes: pair.notes,
  };
}

/** What the target's user may not see is not compared, and must not look dropped. */
function withoutHidden(built: Snapshot, { objects, notCompared }: Snapshot): Snapshot {
  const seen = new Set(objects.map(({ id }) => id));
  const isHidden = ({ id, kind, name }: SchemaObject) => {
    const kinds = kind === "function" || kind === "procedure" ? [kind, "routine"] : [kind];
    return (
      !seen.has(id) &&
      notCompared.some((each) => kinds.includes(each.kind) && ["*", name].includes(each.name))
    );
  };
  const hidden = new Set(built.objects.filter(isHidden).map(({ id }) => id));
  return {
    ...built,
    objects: built.objects.filter(({ id, parent = id }) => !hidden.has(id) && !hidden.has(parent)),
  };
}

function noFileFor(labels: readonly string[]): Error {
  return failure("migration_missing", `there is no file for ${listOf(labels)}.`);
}

function causeOf({ message }: Problem): string {
  return message.split("\n")[0] ?? "";
}

function withNote(drift: Drift, note: string): Drift {
  return { ...drift, notes: [note, ...drift.notes] };
}
