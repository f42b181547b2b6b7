import type { Project, Target } from "@/lib/config/project";
import { tenantOf } from "@/lib/config/tenants";
import { refusal } from "@/lib/core/errors";
import type { ReportProgress } from "@/lib/core/progress";
import { composeFor, type Selection, workshopFor } from "@/lib/rehearsal/compose";
import type { Step } from "@/lib/sources/step";
import { type Survey, surveyTarget } from "@/lib/targets/survey";
import { unqualified } from "./for-group";

interface Written {
  readonly file: string;
  readonly sql: string;
}

/**
 * Code may ask where it is, and write the answer into its SQL. But a tenant's name may be there by chance, as
 * `at` is in `created_at`. So SQL that has the name is recorded on a second tenant too, and must be the same.
 */
export async function requireSameForAll(
  project: Project,
  { target, source }: Survey,
  selection: Selection,
  steps: readonly Step[],
  report: ReportProgress,
): Promise<void> {
  const { fleet, tenants = [] } = selection.group ?? {};
  const second = tenants.find((tenant) => tenant !== target.tenant?.name);
  if (!fleet || second === undefined || source.language === "sql") return;
  const recorded = steps.filter(({ code, isGenerated }) => !code && !isGenerated);
  const name = lettersOf(target.tenant?.name ?? "");
  const suspects = writtenIn(recorded, target).filter(({ sql }) => lettersOf(sql).includes(name));
  if (suspects.length === 0) return;

  const survey = await surveyTarget(project, tenantOf(fleet, second));
  const { forward, reverse } = await composeFor(
    survey,
    selection,
    workshopFor(project, survey, report),
    report,
  );
  const theirs = new Set(writtenIn([...forward, ...reverse], survey.target).map(({ sql }) => sql));
  const telling = suspects.find(({ sql }) => !theirs.has(sql));
  if (!telling) return;
  throw refusal(
    "tenant_specific",
    `The SQL of ${telling.file} is not the same for ${target.name} as for ${survey.target.name}. Nothing was changed.`,
    `Apply it to each tenant alone, as in: signalbox apply ${target.name}`,
  );
}

function writtenIn(steps: readonly Step[], tenant: Target): Written[] {
  return steps.flatMap(({ file, statements }) =>
    statements
      .filter(({ role }) => role === "migration")
      .map(({ sql, line }) => ({ file, sql: line ? sql : unqualified(sql, tenant) })),
  );
}

/** So that neither quoting nor capitals hide a name. */
function lettersOf(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}
