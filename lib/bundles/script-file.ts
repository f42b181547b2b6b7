import { groupBy } from "@/lib/core/group-by";
import { listOf, oneLine } from "@/lib/core/words";
import { comment } from "@/lib/dialects/comment";
import type { Dialect, Guard } from "@/lib/dialects/dialect";
import type { Hazard } from "@/lib/hazards/hazard";
import type { Plan, Script } from "@/lib/plans/plan";
import { labelOf } from "@/lib/sources/migration";
import type { Step } from "@/lib/sources/step";
import { guardsOf } from "./guards";

/** All that follows a script's header: the settings, the guards and a section for each migration. */
export function scriptBody(dialect: Dialect, plan: Plan, script: Script): string[] {
  const { client } = dialect;
  const hazards = groupBy(script.hazards, ({ version }) => [version]);
  const guard = ({ purpose, ...rest }: Guard & { purpose: string }) =>
    `${comment(purpose)}\n${client.guard(rest)}`;
  return [
    client.preamble.join("\n"),
    plan.session.map((sql) => client.terminate(sql)).join("\n"),
    (plan.tenants?.sharedSchemas && client.toNamedSchema?.(plan.tenants.sharedSchemas).join("\n")) ?? "",
    ...guardsOf(dialect, plan, script).map(guard),
    ...script.steps.flatMap((step, index) =>
      section(dialect, script, { step, index, hazards: hazards.get(step.version) ?? [] }),
    ),
    ...closing(dialect, plan, script),
  ].filter(Boolean);
}

interface Section {
  readonly step: Step;
  readonly index: number;
  readonly hazards: readonly Hazard[];
}

function section({ client }: Dialect, script: Script, { step, index, hazards }: Section): string[] {
  const title = `${index + 1} of ${script.steps.length}: ${labelOf(step)}, ${step.isMark ? "only marked, " : ""}${script.direction}`;
  const copied = step.readsCopyOf
    ? [comment(`Recorded from a copy of the rows of ${listOf(step.readsCopyOf, 10)}.`)]
    : [];
  const heading = [`-- ${"=".repeat(97)}`, comment(title), comment(step.file), ...copied].join("\n");
  const byStatement = groupBy(hazards, ({ statement }) => [statement]);

  const statements = step.statements.map(({ sql, input }, position) => {
    const warnings = (byStatement.get(position) ?? []).map(({ severity, rule, consequence }) =>
      comment(`${severity.toUpperCase()} ${rule}: ${consequence}`),
    );
    return [...warnings, client.terminate(sql, input)].join("\n");
  });
  const begin = step.sharesTransaction ? comment("The same transaction goes on.") : "BEGIN;";
  const commit = script.steps[index + 1]?.sharesTransaction ? [] : ["COMMIT;"];
  if (step.transaction) return [heading, begin, ...statements, ...commit];
  return [
    `${heading}\n${comment("No transaction: each statement stays, even if a later one fails.")}`,
    ...statements,
  ];
}

/** Whoever runs a way back that stops early is told so on screen too, not only in its header. */
function closing({ quoteText }: Dialect, { wayBack: { stop }, reverse }: Plan, script: Script): string[] {
  if (!stop || script !== reverse) return [];
  const message = oneLine(`Stopped at ${labelOf(stop)}, which ${stop.reason}`);
  return [`SELECT ${quoteText(message)} AS note;`];
}
