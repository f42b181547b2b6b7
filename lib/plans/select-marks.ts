import { refusal, usageError } from "@/lib/core/errors";
import type { Selection } from "@/lib/rehearsal/compose";
import type { Marked } from "@/lib/sources/marks";
import { labelOf, type Migration } from "@/lib/sources/migration";
import { requireMigrations } from "@/lib/sources/sources";
import { standingOf } from "@/lib/targets/standing";
import type { Survey } from "@/lib/targets/survey";
import type { MarkRequest } from "./plan";
import { isNamed, unknownVersion, upTo } from "./select-migrations";

export function selectMarks(survey: Survey, request: MarkRequest): Selection {
  requireMigrations(survey.target.database);
  const direction = request.as === "undone" ? "down" : "up";
  const marks = direction === "up" ? toApply(survey, request) : toUndo(survey, request);
  requireNoGap(survey, direction, marks);
  return { direction, marks, migrations: marks.filter((marked) => "up" in marked) };
}

/** One that has failed or was edited is marked only by its name, so that nobody does it in passing. */
function toApply(survey: Survey, { to, only }: MarkRequest): readonly Marked[] {
  const { failed, edited } = survey.standing;
  const pending = pendingFor(survey, to ?? only);
  if (only === undefined) {
    if (failed[0]) throw nameIt(survey, failed[0]);
    return upTo(survey, pending, to);
  }
  const migration = survey.migrations.find(isNamed(only));
  if (!migration) throw unknownVersion(survey, only);
  return [...pending, ...failed, ...edited].includes(migration) ? [migration] : [];
}

/** A baseline migration is for new databases. One that is taken on may have come only part of that way. */
function pendingFor(
  { standing, migrations, history }: Survey,
  version: string | undefined,
): readonly Migration[] {
  if (version === undefined || !standing.pending[0]?.isBaseline || standing.pending.some(isNamed(version)))
    return standing.pending;
  return standingOf(
    migrations.filter(({ isBaseline }) => !isBaseline),
    history.entries,
  ).pending;
}

function toUndo(survey: Survey, { only }: MarkRequest): readonly Marked[] {
  const { applied, missing, failed } = survey.standing;
  if (only === undefined)
    throw usageError("bad_usage", "Migrations are marked as undone one by one.", "Name it with --only.");
  const recorded = [...failed, ...missing, ...applied].find(isNamed(only));
  if (!recorded && !survey.migrations.some(isNamed(only))) throw unknownVersion(survey, only);
  return recorded ? [recorded] : [];
}

function nameIt({ target }: Survey, failed: Marked): Error {
  return refusal(
    "history_failed",
    `${labelOf(failed)} has failed on ${target.name}. Nothing was changed.`,
    `Say first what became of it. See: signalbox status ${target.name}`,
  );
}

function requireNoGap(
  { source, standing, history }: Survey,
  direction: Selection["direction"],
  [first]: readonly Marked[],
): void {
  if (!source.history.hasOneRow || !first) return;
  const next = direction === "up" ? (standing.failed[0] ?? standing.pending[0]) : history.entries.at(-1);
  if (next?.version === first.version) return;
  throw refusal(
    "history_gap",
    `${source.title} records only its newest version, so ${labelOf(first)} cannot be marked before ${next?.version}. Nothing was changed.`,
    direction === "up" ? "Mark all up to it, with --to." : "Mark them one by one, from the newest.",
  );
}
