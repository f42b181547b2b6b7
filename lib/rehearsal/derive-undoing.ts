import type { Project } from "@/lib/config/project";
import { refusal, toProblem } from "@/lib/core/errors";
import type { ReportProgress } from "@/lib/core/progress";
import type { SchemaStatement } from "@/lib/schema/change";
import type { Snapshot } from "@/lib/schema/snapshot";
import type { Migration } from "@/lib/sources/migration";
import type { Survey } from "@/lib/targets/survey";
import { reverseOf } from "./generate-way-back";
import { replay } from "./replay";

/** What undoes applied migrations that have no down, by their versions. Only replaying them shows what they did. */
export async function deriveUndoing(
  project: Project,
  survey: Survey,
  undone: readonly Migration[],
  report: ReportProgress,
): Promise<Map<string, SchemaStatement[]>> {
  const earlier = survey.standing.applied.filter((migration) => !undone.includes(migration));
  const batches = [earlier, ...undone.toReversed().map((migration) => [migration])];
  const undoing = new Map<string, SchemaStatement[]>();
  let before: Snapshot | undefined;
  await replay(project, {
    survey,
    moves: batches.map((migrations) => ({ direction: "up", migrations })),
    asAtFirst: true,
    omissions: { owners: true },
    report,
    async afterMove([step], copy) {
      const after = await copy.snapshot();
      if (before && step) undoing.set(step.version, reverseOf(survey.dialect, step, before, after));
      before = after;
    },
  }).catch((error: unknown) => {
    throw cannotDerive(survey, error);
  });
  return undoing;
}

function cannotDerive({ source, target }: Survey, error: unknown): Error {
  return refusal(
    "irreversible",
    `${source.title} has no down migrations, and none can be made, since the history of ${target.name} cannot be replayed: ${toProblem(error).message}\nNothing was changed.`,
    "Run the rollback.sql of the plan that applied it, or undo it with a new migration.",
  );
}
