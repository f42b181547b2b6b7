import { summariseChanges } from "@/lib/compare/change-summary";
import type { Project } from "@/lib/config/project";
import { requireNoBackDoor } from "@/lib/config/shared-database";
import { digestOf } from "@/lib/core/hash";
import type { ReportProgress } from "@/lib/core/progress";
import type { Selection } from "@/lib/rehearsal/compose";
import { type Rehearsal, rehearse } from "@/lib/rehearsal/rehearse";
import { fingerprint } from "@/lib/schema/fingerprint";
import type { Snapshot } from "@/lib/schema/snapshot";
import type { Survey } from "@/lib/targets/survey";
import { expectedHistory } from "./expected-history";
import { forGroup } from "./for-group";
import { judgeMarks } from "./judge-marks";
import { type Judgement, judgeScripts } from "./judge-scripts";
import type { Plan, PlanContent, PlanSource, RehearsalRecord } from "./plan";
import { notesOn } from "./plan-notes";
import { requireSameForAll } from "./same-for-all";
import { wayBackOf } from "./way-back";

export interface Draft {
  readonly plan: Plan;
  readonly schemaAfter?: Snapshot;
}

/** Rehearses the selected migrations and freezes the result. It changes nothing, and needs no store. */
export async function draftPlan(
  project: Project,
  survey: Survey,
  selection: Selection,
  report: ReportProgress,
): Promise<Draft> {
  const { target, dialect, schema } = survey;
  if (selection.rows === "copy") requireNoBackDoor(project, target);
  const rehearsal = await rehearse(project, survey, selection, report);
  const { tool, session, notes } = rehearsal.composition;
  const files = filesOf(selection);
  const judged = await judgeScripts(project, survey, rehearsal, files);
  const marks = selection.marks && (await judgeMarks(project, survey, selection, report));
  const hazards = [...judged.forward.hazards, ...(marks?.hazards ?? [])];

  const forOne: PlanContent = {
    format: 1,
    target: target.name,
    origin: originOf(selection),
    dialect: dialect.name,
    server: schema.server,
    source: sourceOf(survey, tool),
    session,
    ...scriptsOf(survey, selection, rehearsal, { ...judged, forward: { ...judged.forward, hazards } }),
    wayBack: wayBackOf(survey, selection.direction, rehearsal),
    files,
    rehearsal: recordOf(rehearsal),
    fingerprintBefore: fingerprint(schema),
    notCompared: schema.notCompared,
    notes: [...notesOn(project, survey, selection, rehearsal.proof), ...notes, ...(marks?.notes ?? [])],
    unlikeBuild: marks?.unlikeBuild,
  };
  const { forward, reverse } = rehearsal.composition;
  await requireSameForAll(project, survey, selection, [...forward, ...reverse], report);
  const content = selection.group ? forGroup(forOne, target, selection.group) : forOne;
  return { plan: { ...content, digest: digestOf(content) }, schemaAfter: rehearsal.proof?.after };
}

function sourceOf({ source, target, dialect, history }: Survey, tool: string | undefined): PlanSource {
  const key = source.lockOf(target, dialect);
  return {
    format: source.format,
    language: source.language,
    ...(typeof key === "number" ? { lockFactor: key } : { lockKey: key }),
    tool,
    historyTable: history.sqlName,
    isKept: target.isHistoryKept,
  };
}

function originOf({ direction, generated, seeds, copiesFrom, marks }: Selection): Plan["origin"] {
  if (marks) return "mark";
  if (copiesFrom) return "copy";
  if (seeds) return "seeds";
  if (generated) return "diff";
  return direction === "up" ? "migrations" : "rollback";
}

function scriptsOf(
  survey: Survey,
  selection: Selection,
  { composition, proof, copied }: Rehearsal,
  judged: Record<"forward" | "reverse", Judgement>,
): Pick<Plan, "forward" | "reverse"> {
  const { forward, assumedEmpty, checksum } = composition;
  const { before, after } = expectedHistory(survey, selection, forward);
  return {
    forward: {
      direction: selection.direction,
      ...judged.forward,
      ...before,
      assumedEmpty,
      copiedRows: copied.length > 0 ? copied.map(({ guard }) => guard) : undefined,
      checksum: checksum ? { value: checksum, isWanted: true } : undefined,
    },
    reverse: {
      direction: selection.direction === "up" ? "down" : "up",
      ...judged.reverse,
      ...after,
      assumedEmpty: [],
      // The checksum that the target will have is not known, since scratch may print a schema otherwise.
      checksum: checksum && proof?.movesChecksum ? { value: checksum, isWanted: false } : undefined,
    },
  };
}

function recordOf(rehearsal: Rehearsal): RehearsalRecord {
  if (!rehearsal.proof) return { rehearsed: false, obstacle: rehearsal.obstacle };
  const { before, after } = rehearsal.proof;
  const changes = summariseChanges(before, after);
  return { rehearsed: true, server: after.server, fingerprintAfter: fingerprint(after), changes };
}

function filesOf({ migrations, seeds }: Selection): Record<string, string> {
  const files = migrations.flatMap(({ up, down }) => (down ? [up, down] : [up])).concat(seeds ?? []);
  return Object.fromEntries(files.map(({ shownAs, text }) => [shownAs, text]));
}
