import type { Dialect } from "@/lib/dialects/dialect";
import type { SchemaStatement } from "@/lib/schema/change";
import type { Snapshot } from "@/lib/schema/snapshot";
import { generatedBody } from "@/lib/sources/scripts/body";
import { generatedStep } from "@/lib/sources/scripts/compose";
import type { Composition } from "@/lib/sources/source";
import type { Step } from "@/lib/sources/step";
import { ledgerOf } from "@/lib/targets/history";
import type { Survey } from "@/lib/targets/survey";
import { withoutHistory } from "./compose";
import type { Proof } from "./proof";
import { renamesIn } from "./renames";
import { stepVerdicts } from "./step-verdicts";

/** Keeps the migrations' own ways back as far as they are proven. Undefined if they all are. */
export function withGeneratedWayBack(
  survey: Survey,
  composition: Composition,
  proof: Proof,
): Composition | undefined {
  const verdicts = stepVerdicts(proof);
  const sound = verdicts.findIndex(({ verdict }) => verdict !== "proven");
  if (sound < 0) return undefined;
  const order = { ledger: ledgerOf(survey), dialect: survey.dialect };
  const onFile = new Map(survey.migrations.map((migration) => [migration.version, migration]));
  const generated = verdicts.slice(sound).flatMap(({ index }) => {
    const [migration, undoing] = [
      onFile.get(proof.forward[index]?.version ?? ""),
      undoingAt(survey, proof, index),
    ];
    return migration && undoing
      ? [generatedStep(order, migration, generatedBody(survey.dialect, undoing))]
      : [];
  });
  return {
    ...composition,
    reverse: [
      ...proof.reverse.slice(0, sound),
      ...(survey.target.isHistoryKept ? generated.map(withoutHistory) : generated),
    ],
    reverseStop: undefined,
  };
}

/** What undoes one step's effect on the schema. Undefined where the schema was not read around it. */
export function undoingAt(
  { dialect }: Survey,
  { forward, there }: Proof,
  index: number,
): SchemaStatement[] | undefined {
  const [step, before, after] = [forward[index], there.get(index), there.get(index + 1)];
  return step?.version && before && after ? reverseOf(dialect, step, before, after) : undefined;
}

/** What the migration renamed is renamed back, and so keeps its data. */
export function reverseOf(
  dialect: Dialect,
  step: Step,
  before: Snapshot,
  after: Snapshot,
): SchemaStatement[] {
  const { objects, labels } = renamesIn(dialect, [step], before, after);
  return dialect.schema.migrate(after, before, {
    same: objects.map(([was, is]) => [is.id, was.id]),
    relabellings: labels.map(({ id, from, to }) => ({ id, from: to, to: from })).reverse(),
  });
}
