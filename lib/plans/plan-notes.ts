import { countOf, listOf } from "@/lib/core/words";
import { describeVersion, printsAlike } from "@/lib/dialects/server-version";
import type { Selection } from "@/lib/rehearsal/compose";
import type { Proof } from "@/lib/rehearsal/proof";
import { subjectOf } from "@/lib/schema/change";
import { compareSnapshots } from "@/lib/schema/compare";
import { compareVersions, labelOf } from "@/lib/sources/migration";
import type { Survey } from "@/lib/targets/survey";

/** What a reviewer should know that is neither a hazard nor a part of the SQL. */
export function notesOn(survey: Survey, selection: Selection, proof: Proof | undefined): string[] {
  const notes = [missingFiles(survey), outOfOrder(survey, selection), proof && unlikeTarget(survey, proof)];
  return notes.filter((note) => note !== undefined);
}

function missingFiles({ standing: { missing } }: Survey): string | undefined {
  if (missing.length === 0) return undefined;
  const count = countOf(missing.length, "applied migration has", "applied migrations have");
  return `${count} no file: ${listOf(missing.map(labelOf))}. Check that these files come from the right branch.`;
}

function outOfOrder({ standing }: Survey, { direction, migrations }: Selection): string | undefined {
  const newest = standing.applied.at(-1);
  if (!newest || direction === "down") return undefined;
  const late = migrations.filter(({ version }) => version && compareVersions(version, newest.version) < 0);
  if (late.length === 0) return undefined;
  return `${listOf(late.map(labelOf))} will run after ${labelOf(newest)}, which is newer and already applied.`;
}

function unlikeTarget({ schema }: Survey, { before }: Proof): string | undefined {
  if (!printsAlike(schema.server, before.server)) {
    const [scratch, target] = [before.server, schema.server].map(describeVersion);
    return `It was rehearsed on ${scratch}, but the target runs ${target}, which may behave differently.`;
  }
  const differing = compareSnapshots(schema, before).map((change) => subjectOf(change).name);
  if (differing.length === 0) return undefined;
  return `The scratch copy differed from the target in ${listOf(differing)}.`;
}
