import { fitsOneTransaction, inTransactions } from "@/lib/dialects/script";
import type { Rename, SchemaStatement } from "@/lib/schema/change";
import type { Snapshot } from "@/lib/schema/snapshot";
import { labelOf } from "@/lib/sources/migration";
import type { Composition } from "@/lib/sources/source";
import type { Statement, Step } from "@/lib/sources/step";
import type { Survey } from "@/lib/targets/survey";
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
  const generated = verdicts.slice(sound).flatMap(({ index }) => generatedStep(survey, proof, index) ?? []);
  return {
    ...composition,
    reverse: [...proof.reverse.slice(0, sound), ...generated],
    reverseStop: undefined,
  };
}

/** What undoes one migration's effect on the schema. Undefined where the schema was not read around it. */
export function generatedStep(survey: Survey, { forward, there }: Proof, index: number): Step | undefined {
  const { dialect, source, history } = survey;
  const [step, before, after] = [forward[index], there.get(index), there.get(index + 1)];
  if (!step?.version || !before || !after) return undefined;

  const undoing = reverseOf(survey, step, before, after);
  const transaction = fitsOneTransaction(dialect, undoing);
  const statements: Statement[] = [
    ...(transaction ? undoing : inTransactions(dialect, undoing)).map(({ sql, destroys }) => ({
      sql,
      destroys,
      role: "migration" as const,
    })),
    ...(survey.target.isHistoryKept
      ? []
      : [{ sql: source.deleteHistory(dialect, history.sqlName, step.version), role: "history" as const }]),
  ];
  const file = `generated from what ${labelOf(step)} did to the schema`;
  return { version: step.version, name: step.name, file, transaction, statements, isGenerated: true };
}

/** What the migration renamed is renamed back, and so keeps its data. */
function reverseOf({ dialect }: Survey, step: Step, before: Snapshot, after: Snapshot): SchemaStatement[] {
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
