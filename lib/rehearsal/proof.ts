import type { Session } from "@/lib/connections/session";
import { refusal } from "@/lib/core/errors";
import type { ReportProgress } from "@/lib/core/progress";
import { listOf, oneLine } from "@/lib/core/words";
import type { Dialect } from "@/lib/dialects/dialect";
import { subjectOf } from "@/lib/schema/change";
import { compareSnapshots } from "@/lib/schema/compare";
import type { Snapshot } from "@/lib/schema/snapshot";
import type { Composition, ScratchCopy } from "@/lib/sources/source";
import type { Step, Stop } from "@/lib/sources/step";
import { readChecksum, type Survey } from "@/lib/targets/survey";
import { executeSteps, type Failure } from "./executor";
import { placeOf } from "./failure-place";
import { scratchUnavailable } from "./scratch-database";

/** What was seen when a plan's own statements ran on a fresh copy, there and back. */
export interface Proof {
  readonly before: Snapshot;
  readonly after: Snapshot;
  /** Whether the way there changed the checksum, for a composition that has one. */
  readonly movesChecksum: boolean;
  /** The steps of the way back that ran. */
  readonly reverse: readonly Step[];
  readonly reverseStop?: Stop;
  /** What the way back should have left, and what it did. Absent if it broke off. */
  readonly roundTrip?: { readonly expected: Snapshot; readonly found: Snapshot };
}

export interface Trial {
  readonly survey: Survey;
  readonly composition: Composition;
  readonly copy: ScratchCopy;
  readonly report: ReportProgress;
}

export async function prove(trial: Trial): Promise<Proof | Failure> {
  const { survey, composition, copy } = trial;
  const { forward, reverse } = composition;
  const checksum = async () =>
    composition.checksum && copy.pool.look((session) => readChecksum(session, survey.dialect));
  const [before, checksumBefore] = [await copy.snapshot(), await checksum()];

  // A way back that stops early should leave the schema as it was at that point on the way there.
  let expected = before;
  const turningPoint = forward.length - reverse.length;
  const failed = await play(trial, "Rehearsing", forward, async (step) => {
    if (step > 0 && step === turningPoint) expected = await copy.snapshot();
  });
  if (failed) return failed;

  const after = await copy.snapshot();
  requireSameAsWitness(composition, after);
  const there = { before, after, movesChecksum: (await checksum()) !== checksumBefore };
  if (reverse.length === 0) return { ...there, reverse, reverseStop: composition.reverseStop };

  const failedBack = await play(trial, "Rehearsing the way back", reverse);
  if (failedBack) return { ...there, ...cutShort(trial, failedBack) };
  const roundTrip = { expected, found: await copy.snapshot() };
  return { ...there, reverse, reverseStop: composition.reverseStop, roundTrip };
}

/** In a session of its own, as a run or a bundle would have. */
export function play(
  { survey: { dialect }, composition, copy, report }: Trial,
  stage: string,
  steps: readonly Step[],
  onStep?: (step: number) => Promise<void>,
): Promise<Failure | undefined> {
  const beforeStep = async (done: number) => {
    report({ stage, detail: steps[done]?.name, done, total: steps.length });
    await onStep?.(done);
  };
  return copy.pool.pin(async (session) => {
    await applySettings(session, dialect, composition.session);
    return executeSteps({ session, dialect, observer: { beforeStep } }, steps);
  });
}

async function applySettings(session: Session, dialect: Dialect, settings: readonly string[]): Promise<void> {
  for (const sql of settings) {
    await session.execute(sql).catch((error: unknown) => {
      const { message } = dialect.driver.explainError(error);
      throw scratchUnavailable(
        dialect,
        `The scratch server rejects the target's setting "${sql}": ${message}`,
      );
    });
  }
}

function requireSameAsWitness({ witness, tool }: Composition, after: Snapshot): void {
  const differing = witness ? compareSnapshots(witness, after).map((change) => subjectOf(change).name) : [];
  if (differing.length === 0) return;
  throw refusal(
    "unrecordable",
    `The recorded SQL does not build what ${tool} itself built: they differ in ${listOf(differing)}. Nothing was changed.`,
    "A migration may be changing the database through another program. Run it with its own tool.",
  );
}

function cutShort({ survey, composition }: Trial, failed: Failure): Pick<Proof, "reverse" | "reverseStop"> {
  const { step, stepIndex } = failed;
  const { place } = placeOf(failed, survey.source.language);
  const reason = `failed in rehearsal at ${place}: ${oneLine(failed.error.message)}`;
  return {
    reverse: composition.reverse.slice(0, stepIndex),
    reverseStop: { version: step.version, name: step.name, reason },
  };
}
