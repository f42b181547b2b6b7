import type { Dialect } from "@/lib/dialects/dialect";
import type { Rename, SchemaStatement } from "@/lib/schema/change";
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
  const written = renamesIn(dialect, [step]);
  const endsWith = (name: string, bare: string) => `.${name.toLowerCase()}`.endsWith(`.${bare}`);
  const only = (own: Snapshot, other: Snapshot, kind: string, bare: string) =>
    own.objects.find(
      (object) =>
        object.kind === kind &&
        endsWith(object.name, bare) &&
        !other.objects.some(({ id }) => id === object.id),
    );
  const renames = written.flatMap(({ table, from, to }): Rename[] => {
    const [kind, prefix] = table ? ["column", `${table}.`] : ["table", ""];
    const [now, then] = [only(after, before, kind, prefix + to), only(before, after, kind, prefix + from)];
    return now && then ? [{ from: now.name, to: then.name }] : [];
  });
  return dialect.schema.migrate(after, before, { renames });
}
