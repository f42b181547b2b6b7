import { refusal, usageError } from "@/lib/core/errors";
import { listOf } from "@/lib/core/words";
import type { Selection } from "@/lib/rehearsal/compose";
import { canonicalVersion, compareVersions, labelOf, type Migration } from "@/lib/sources/migration";
import { requireMigrations } from "@/lib/sources/sources";
import type { Survey } from "@/lib/targets/survey";
import type { MigrationRequest } from "./plan";

export function selectMigrations(survey: Survey, request: MigrationRequest): Selection {
  requireMigrations(survey.target.database);
  requireUnedited(survey);
  if (request.origin === "rollback")
    return { direction: "down", migrations: newestApplied(survey, request.steps) };
  return { direction: "up", migrations: pendingUpTo(survey, request.to) };
}

function requireUnedited({ standing: { edited }, target, history }: Survey): void {
  const [first] = edited;
  if (!first) return;
  const files = listOf(edited.map(({ up }) => up.shownAs));
  throw refusal(
    "migration_edited",
    `${files} changed after ${target.name} applied ${edited.length > 1 ? "them" : "it"}, so the files no longer say what was run. Nothing was changed.`,
    [
      "Restore the file, and put the change into a new migration.",
      `If the edit has no effect, set the checksum of version ${first.version} in ${history.sqlName} to ${first.up.checksum}.`,
    ].join("\n"),
  );
}

function pendingUpTo({ standing, migrations, target }: Survey, to: string | undefined): readonly Migration[] {
  if (to === undefined) return standing.pending;
  const last = canonicalVersion(to);
  if (!migrations.some(({ version }) => version === last)) {
    throw usageError(
      "unknown_version",
      `${target.database.name} has no migration with version ${to}.`,
      `List them with: signalbox status ${target.name}`,
    );
  }
  return standing.pending.filter(({ version }) => compareVersions(version, last) <= 0);
}

function newestApplied({ standing, target }: Survey, count: number): Migration[] {
  const newestFirst = [...standing.applied, ...standing.missing]
    .sort((left, right) => compareVersions(right.version, left.version))
    .slice(0, count);
  const gone = newestFirst.find((migration) => standing.missing.includes(migration));
  if (!gone) return standing.applied.toReversed().slice(0, count);
  throw refusal(
    "migration_missing",
    `${labelOf(gone)} is applied on ${target.name}, but its file is gone, so it cannot be undone. Nothing was changed.`,
    "Restore the file from version control, or check out the branch that has it.",
  );
}
