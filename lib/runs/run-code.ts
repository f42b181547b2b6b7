import type { Project, Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import { failure, SignalboxError, toProblem } from "@/lib/core/errors";
import { excerptOfLine } from "@/lib/core/excerpt";
import { countOf } from "@/lib/core/words";
import type { Plan } from "@/lib/plans/plan";
import { labelOf, type Migration } from "@/lib/sources/migration";
import { readSeedsFile } from "@/lib/sources/seeds/seeds-file";
import type { CodeFailure } from "@/lib/sources/source";
import { readMigrationSetOrNone } from "@/lib/sources/sources";
import type { Step } from "@/lib/sources/step";
import { dialectOf, poolOf } from "@/lib/targets/pools";
import { CodeLedger, changesSchema } from "./code-ledger";
import type { Journal } from "./journal";
import { aroundStep } from "./run-failure";

export interface CodeSetting {
  readonly project: Project;
  readonly target: Target;
  readonly plan: Plan;
  /** It holds the lock. The code has a session of its own. */
  readonly session: Session;
  readonly journal: Journal;
  readonly signal: AbortSignal;
  /** Is told the server's number for the code's session, and nothing once that has ended. */
  onSession(id?: number): void;
}

const LOST_CONNECTION =
  /Connection(?:Failed|NotEstablished|Bad)|Lost connection|server closed|gone away|terminat/i;

/** Runs the file that was approved, and journals the SQL that it sends. */
export async function runCode(setting: CodeSetting, step: Step, index: number): Promise<void> {
  const { plan, target, journal } = setting;
  const ledger = new CodeLedger(journal, dialectOf(target), index);
  const failed = await attempt(setting, step, ledger).catch(
    (error: unknown): CodeFailure & { isCutOff: true } => {
      const { message, excerpt = "" } = toProblem(error);
      return { reason: `was cut off: ${message}\n${excerpt}`.trim(), isCutOff: true };
    },
  );
  setting.onSession();
  if (failed) {
    ledger.rollBack();
    throw codeFailure(plan, { step, index, writes: ledger.writes }, failed);
  }
  requireSameSchemaChanges(plan, step, index, ledger);
}

async function attempt(
  setting: CodeSetting,
  step: Step,
  ledger: CodeLedger,
): Promise<CodeFailure | undefined> {
  const { project, target, plan, session } = setting;
  const { source, migrations } = readMigrationSetOrNone(project.root, target.database);
  const migration: Migration | undefined = step.version
    ? migrations.find(({ version }) => version === step.version)
    : { ...step, up: readSeedsFile(project.root, target.database), row: {} };
  // The steps before this one may have taken long.
  if (!migration || !source.runCode || migration.up.checksum !== step.code?.checksum) {
    return { reason: "is no longer the file that was planned, and was not run." };
  }
  for (const { sql } of step.statements.slice(0, step.code.opening)) {
    await session.execute(sql);
    await ledger.note({ sql, failed: false, effect: "read" });
  }
  return source.runCode({
    target,
    dialect: dialectOf(target),
    venue: { address: target.address, pool: poolOf(target) },
    session: plan.session,
    migration,
    direction: plan.forward.direction,
    onSession: setting.onSession,
    async note(sent) {
      await ledger.note(sent);
      if (setting.signal.aborted) throw failure("cancelled", `${setting.signal.reason} cancelled the run.`);
    },
  });
}

function codeFailure(
  plan: Plan,
  { step, index, writes }: { step: Step; index: number; writes: number },
  { reason, line, isCutOff }: CodeFailure & { isCutOff?: boolean },
): Error {
  const isInDoubt = isCutOff || LOST_CONNECTION.test(reason);
  const stays =
    writes > 0
      ? `${countOf(writes, "of its changes stays", "of its changes stay")}.`
      : "None of its changes stays.";
  const lines = [
    `${labelOf(step)} ${reason}`,
    `It is at ${step.file}${line ? `:${line}` : ""}. ${stays}`,
    ...(isInDoubt ? ["A statement that was under way may have taken effect."] : []),
    ...aroundStep(plan, index),
  ];
  return new SignalboxError({
    code: isInDoubt ? "code_cut_off" : "code_failed",
    kind: "failed",
    message: lines.join("\n"),
    excerpt: line ? excerptOfLine(plan.files[step.file] ?? "", line) : undefined,
    nextStep: `The run lists each statement that it sent. Finish or undo by hand what stays, and say which with: signalbox resolve ${plan.target}`,
  });
}

/** The SQL after it was recorded on the schema that it left in rehearsal. */
function requireSameSchemaChanges(plan: Plan, step: Step, index: number, ledger: CodeLedger): void {
  const rehearsed = step.statements.filter(({ role, sql }) => role === "migration" && changesSchema(sql));
  const isSame = rehearsed.map(({ sql }) => sql).join() === ledger.schemaChanges.join();
  const next = plan.forward.steps[index + 1];
  if (isSame || !next) return;
  throw failure(
    "schema_unforeseen",
    `${labelOf(step)} has run, and changed the schema of ${plan.target} otherwise than in rehearsal. So the run stopped before ${labelOf(next)}.`,
    `Make a new plan for the rest: signalbox plan ${plan.target}`,
  );
}
