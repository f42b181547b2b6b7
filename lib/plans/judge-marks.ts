import type { ChangeSummary } from "@/lib/compare/change-summary";
import type { Project } from "@/lib/config/project";
import { outcomeOf } from "@/lib/core/errors";
import type { ReportProgress } from "@/lib/core/progress";
import { countOf, listOf } from "@/lib/core/words";
import { SCHEMA_DIFFERS } from "@/lib/dialects/rule-names";
import { againstBuild } from "@/lib/drift/find-drift";
import { observe } from "@/lib/drift/observe";
import type { Hazard } from "@/lib/hazards/hazard";
import type { Selection } from "@/lib/rehearsal/compose";
import type { Survey } from "@/lib/targets/survey";

export interface MarksJudged {
  readonly unlikeBuild?: readonly ChangeSummary[];
  readonly hazards: readonly Hazard[];
  readonly notes: readonly string[];
}

/** Holds the target against what its history will say that it has. */
export async function judgeMarks(
  project: Project,
  { target, standing }: Survey,
  { direction, migrations }: Selection,
  report: ReportProgress,
): Promise<MarksJudged> {
  const built =
    direction === "up"
      ? [...new Set([...standing.applied, ...migrations])]
      : standing.applied.filter((each) => !migrations.includes(each));
  const seen = await observe(project, target);
  const { value, problem } = await outcomeOf(() => againstBuild({ project, seen, report }, built));
  if (problem) {
    const cause = problem.message.split("\n")[0]?.replace(/\.? Nothing was changed\.$|\.$/, "");
    return {
      hazards: [danger(`It is not known whether the schema is what the migrations build (${cause})`)],
      notes: [],
    };
  }
  const { changes } = value;
  const subject = `what ${countOf(built.length, "migration builds", "migrations build")}`;
  if (changes.length === 0)
    return { unlikeBuild: [], hazards: [], notes: [`The schema of ${target.name} is ${subject}.`] };
  const names = listOf(changes.map(({ name }) => name));
  return {
    unlikeBuild: changes,
    hazards: [danger(`The schema differs from ${subject}, in ${names}`)],
    notes: [],
  };
}

function danger(consequence: string): Hazard {
  const advice =
    "Mark only as far as the schema has come, or close the difference first. What stays will show as drift.";
  return { rule: SCHEMA_DIFFERS, severity: "danger", version: "", statement: -1, consequence, advice };
}
