import type { Concern } from "@/lib/sources/concern";
import type { History, HistoryContext } from "@/lib/sources/history/table";
import { labelOf, type Migration, type MigrationName } from "@/lib/sources/migration";
import type { MigrationSet } from "@/lib/sources/sources";
import type { Standing } from "./standing";

export type Situation = HistoryContext<History> & MigrationSet & { readonly standing: Standing };

/** All that needs a person, the gravest first. */
export function concernsOf(situation: Situation): Concern[] {
  const { source, standing, unlisted = [] } = situation;
  return [
    ...standing.failed.map((each) => failed(situation, each)),
    ...standing.edited.map((each) => edited(situation, each)),
    ...(source.concernsOf?.(situation) ?? []),
    ...standing.missing.map((each) => missing(situation, each)),
    ...outOfOrder(situation),
    ...standing.pending.flatMap((each) => cannotRun(situation, each) ?? []),
    ...unlisted.map(({ file, reason, wayOut }): Concern => {
      return { kind: "unlisted", text: `${file} ${reason}, so ${source.title} never runs it.`, wayOut };
    }),
  ];
}

export function obstacleTo(situation: Situation, migration: Migration): string | undefined {
  return migration.obstacle ?? situation.source.obstacleTo?.(migration, situation);
}

function markCommand({ target }: Situation, { version }: MigrationName): string {
  const word = /^[\w.-]+$/.test(version) ? version : `'${version.replaceAll("'", "'\\''")}'`;
  return `signalbox mark ${target.name} --only ${word}`;
}

function failed(situation: Situation, migration: MigrationName): Concern {
  const { source, standing } = situation;
  const command = markCommand(situation, migration);
  // Only what has a file can be marked as applied.
  const hasFile = "up" in migration;
  const next = source.history.hasOneRow ? standing.pending[0] : undefined;
  const orDown = next
    ? ` If it was the way down from ${labelOf(next)} that failed, finish that${hasFile ? ", and mark this as applied" : ""}.`
    : "";
  const state = source.history.hasOneRow ? "is dirty" : "has failed";
  return {
    kind: "failed",
    version: migration.version,
    text: `${labelOf(migration)} ${state}: it was begun, and a part of it may be in effect. ${source.title} goes no further.${orDown}`,
    wayOut: hasFile
      ? `Finish it by hand, and then: ${command}\nOr take all of it back, and then: ${command} --as undone`
      : `It has no file. Take all of it back by hand, and then: ${command} --as undone`,
    stopsPlans: true,
  };
}

function edited(situation: Situation, migration: Migration): Concern {
  return {
    kind: "edited",
    version: migration.version,
    text: `${migration.up.shownAs} changed after ${situation.target.name} applied it, so it no longer says what was run.`,
    wayOut: `Restore the file, and put the change into a new migration.\nOr, if the edit has no effect: ${markCommand(situation, migration)}`,
    stopsPlans: true,
  };
}

function missing(situation: Situation, migration: MigrationName): Concern {
  return {
    kind: "missing",
    version: migration.version,
    text: `${labelOf(migration)} is applied here, but has no file.`,
    wayOut: `Restore it from version control, or check out the branch that has it.\nOr take it out of the history: ${markCommand(situation, migration)} --as undone`,
  };
}

function outOfOrder(situation: Situation): Concern[] {
  const { source, standing } = situation;
  const [late, lateness] = [new Set(standing.late), source.latenessIn?.(situation)];
  return standing.pending.flatMap((migration): Concern[] => {
    const isLateForTool = lateness?.holdsFor?.(migration) ?? late.has(migration);
    if (!isLateForTool && !late.has(migration)) return [];
    const { remark, unlessAllowed } = (isLateForTool && lateness) || {};
    const first = unlessAllowed
      ? `Give it a new version, or ${unlessAllowed}.`
      : "Apply it: the rehearsal shows whether it still fits.";
    const concern = {
      kind: "out-of-order",
      version: migration.version,
      text: [`${labelOf(migration)} is pending, but a newer migration is applied.`, remark]
        .filter(Boolean)
        .join(" "),
      wayOut: `${first}\nOr, if its change is there already: ${markCommand(situation, migration)}`,
      stopsPlans: unlessAllowed ? true : undefined,
    } as const;
    return [concern];
  });
}

function cannotRun(situation: Situation, migration: Migration): Concern | undefined {
  const obstacle = obstacleTo(situation, migration);
  if (!obstacle) return undefined;
  return {
    kind: "cannot-run",
    version: migration.version,
    text: `${migration.up.shownAs} ${obstacle}, so Signalbox cannot run it. A plan stops before it.`,
    wayOut: `Run it with ${situation.source.title}, and then go on here.`,
  };
}
