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
import { executeSteps, type Failure, type Observer } from "./executor";
import { placeOf } from "./failure-place";
import { Observations } from "./observations";
import { scratchUnavailable } from "./scratch-database";
import { SnapshotSeries } from "./snapshot-series";

/** What was seen when a plan's own statements ran on a fresh copy, there and back. */
export interface Proof {
  readonly before: Snapshot;
  readonly after: Snapshot;
  /** The steps of the way there, with what each statement was seen to do. */
  readonly forward: readonly Step[];
  /** The schema before each step of the way there and after the last, by the step's index, where it was read. */
  readonly there: SnapshotSeries;
  /** Under the same numbers, the schema once the way back had undone that step. */
  readonly back: SnapshotSeries;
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
  /** How many of the last steps to read the schema around. */
  readonly closely?: number;
  /** The schemas on the way there, from an earlier trial of the same steps. */
  readonly there?: SnapshotSeries;
}

export async function prove(trial: Trial): Promise<Proof | Failure> {
  const { survey, composition, copy } = trial;
  const { forward, reverse } = composition;
  const checksum = async () =>
    composition.checksum && copy.pool.look((session) => readChecksum(session, survey.dialect));
  const [before, checksumBefore] = [await copy.snapshot(), await checksum()];

  const total = forward.length;
  // A way back that stops early should leave the schema as it was at that point on the way there.
  const turningPoint = total - reverse.length;
  const isWanted = (step: number) => step === turningPoint || step >= total - (trial.closely ?? 0);
  const [there, back] = [new SnapshotSeries(trial.there), new SnapshotSeries()];
  there.set(0, before);
  const observations = new Observations(forward);
  const failed = await play(trial, "Rehearsing", forward, {
    start: (session) => observations.start(session, survey.dialect, before),
    beforeStatement: observations.beforeStatement.bind(observations),
    afterStatement: observations.afterStatement.bind(observations),
    async beforeStep(step) {
      if (!there.has(step) && isWanted(step)) there.set(step, await copy.snapshot());
    },
  });
  if (failed) return failed;

  const after = await copy.snapshot();
  requireSameAsWitness(composition, after);
  there.set(total, after);
  const seen = {
    before,
    after,
    forward: observations.attached(),
    there,
    back,
    movesChecksum: (await checksum()) !== checksumBefore,
  };
  if (reverse.length === 0) return { ...seen, reverse, reverseStop: composition.reverseStop };

  const failedBack = await play(trial, "Rehearsing the way back", reverse, {
    async beforeStep(undone) {
      if (undone > 0 && isWanted(total - undone)) back.set(total - undone, await copy.snapshot());
    },
  });
  if (failedBack) return { ...seen, ...cutShort(trial, failedBack) };
  const found = await copy.snapshot();
  back.set(turningPoint, found);
  return {
    ...seen,
    reverse,
    reverseStop: composition.reverseStop,
    roundTrip: { expected: there.get(turningPoint) ?? before, found },
  };
}

/** In a session of its own, as a run or a bundle would have. */
export function play(
  { survey: { dialect }, composition, copy, report }: Trial,
  stage: string,
  steps: readonly Step[],
  observer: Observer & { start?(session: Session): Promise<void> } = {},
): Promise<Failure | undefined> {
  const beforeStep = async (done: number) => {
    report({ stage, detail: steps[done]?.name, done, total: steps.length });
    await observer.beforeStep?.(done);
  };
  return copy.pool.pin(async (session) => {
    await applySettings(session, dialect, composition.session);
    await observer.start?.(session);
    return executeSteps({ session, dialect, observer: { ...observer, beforeStep } }, steps);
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
