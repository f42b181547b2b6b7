import type { Project, Target } from "@/lib/config/project";
import { countOf, listOf } from "@/lib/core/words";
import { describeVersion, printsAlike } from "@/lib/dialects/server-version";
import type { Selection } from "@/lib/rehearsal/compose";
import type { Proof } from "@/lib/rehearsal/proof";
import { subjectOf } from "@/lib/schema/change";
import { compareSnapshots } from "@/lib/schema/compare";
import { labelOf } from "@/lib/sources/migration";
import { concernsOf } from "@/lib/targets/concerns";
import type { Survey } from "@/lib/targets/survey";

/** What a reviewer should know that is neither a hazard nor a part of the SQL. */
export function notesOn(
  project: Project,
  survey: Survey,
  selection: Selection,
  proof: Proof | undefined,
): string[] {
  const notes = [
    ...(selection.notes ?? []),
    ...(selection.marks
      ? ["It only writes to the history. No migration is run."]
      : notesOnRunning(survey, selection)),
    missingFiles(survey),
    lockOfGroup(survey, selection),
    proof && unlikeTarget(survey, proof),
    proof && notOnNamedScratch(project, survey),
  ];
  return notes.filter((note) => note !== undefined);
}

function notesOnRunning(survey: Survey, selection: Selection): (string | undefined)[] {
  if (selection.migrations.length === 0) return [];
  const passedOver = concernsOf(survey).filter(({ kind }) => kind === "unlisted" || kind === "at-odds");
  return [
    ...(survey.notes ?? []),
    noHistoryYet(survey),
    outOfOrder(survey, selection),
    ...passedOver.slice(0, 10).map(({ text }) => text),
  ];
}

/** A key that is written out, rather than worked out by the server, may be of the rehearsed tenant's name. */
function lockOfGroup({ source, target, dialect }: Survey, { group }: Selection): string | undefined {
  const keyOf = (each: Target) => JSON.stringify(source.lockOf(each, dialect));
  if (!group || keyOf(target) === keyOf(group.fleet)) return undefined;
  return `Its bundle takes the lock of ${source.title} only for ${target.tenant?.name}. A run takes each tenant's own.`;
}

function missingFiles({ standing: { missing } }: Survey): string | undefined {
  if (missing.length === 0) return undefined;
  const count = countOf(missing.length, "applied migration has", "applied migrations have");
  return `${count} no file: ${listOf(missing.map(labelOf))}. Check that these files come from the right branch.`;
}

/** `CREATE TABLE IF NOT EXISTS` and changes of rows pass a rehearsal, though they may have run here before. */
function noHistoryYet({ history, dialect, schema, target }: Survey): string | undefined {
  const tables = history.entries.length === 0 ? dialect.schema.outline(schema) : [];
  if (tables.length === 0) return undefined;
  const names = listOf(tables.map(({ name }) => name));
  return `${target.name} has no history, but it has ${names}. If these migrations made them, do not run them again: signalbox mark ${target.name}`;
}

function outOfOrder({ standing }: Survey, { direction, migrations }: Selection): string | undefined {
  const newest = standing.applied.findLast(({ isRepeatable }) => !isRepeatable);
  if (!newest || direction === "down") return undefined;
  const selected = new Set(migrations);
  const late = standing.late.filter((migration) => selected.has(migration));
  if (late.length === 0) return undefined;
  return `${listOf(late.map(labelOf))} will run after ${labelOf(newest)}, which is newer and already applied.`;
}

function notOnNamedScratch({ unsetScratch = [] }: Project, { dialect }: Survey): string | undefined {
  if (!unsetScratch.includes(dialect.name)) return undefined;
  return `The variable in scratch.${dialect.name} is not set, so it was rehearsed on Signalbox's own machine.`;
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
