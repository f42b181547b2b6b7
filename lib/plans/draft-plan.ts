import { summariseChanges } from "@/lib/compare/change-summary";
import type { Project } from "@/lib/config/project";
import { digestOf } from "@/lib/core/hash";
import type { ReportProgress } from "@/lib/core/progress";
import { Lineage } from "@/lib/dialects/reading/lineage";
import type { Selection } from "@/lib/rehearsal/compose";
import { type Rehearsal, rehearse } from "@/lib/rehearsal/rehearse";
import { fingerprint } from "@/lib/schema/fingerprint";
import type { Snapshot } from "@/lib/schema/snapshot";
import { canonicalVersion } from "@/lib/sources/migration";
import { versionsIn } from "@/lib/targets/history";
import type { Survey } from "@/lib/targets/survey";
import { findHazards } from "./find-hazards";
import type { Plan, PlanContent, RehearsalRecord, Verdict, WayBack } from "./plan";
import { notesOn } from "./plan-notes";

/** Rehearses the selected migrations and freezes the result. It changes nothing, and needs no store. */
export async function draftPlan(
  project: Project,
  survey: Survey,
  selection: Selection,
  report: ReportProgress,
): Promise<{ plan: Plan; schemaAfter?: Snapshot }> {
  const { target, dialect, source, history, schema } = survey;
  const rehearsal = await rehearse(project, survey, selection, report);
  const { tool, session, notes } = rehearsal.composition;
  const { format, language, lockFactor } = source;

  const content: PlanContent = {
    format: 1,
    target: target.name,
    origin: originOf(selection),
    dialect: dialect.name,
    server: schema.server,
    source: { format, language, lockFactor, tool, historyTable: history.sqlName },
    session,
    ...scriptsOf(survey, selection, rehearsal),
    wayBack: wayBackOf(rehearsal),
    files: filesOf(selection),
    rehearsal: recordOf(rehearsal),
    fingerprintBefore: fingerprint(schema),
    notCompared: schema.notCompared,
    notes: [...notesOn(survey, selection, rehearsal.proof), ...notes],
  };
  return { plan: { ...content, digest: digestOf(content) }, schemaAfter: rehearsal.proof?.after };
}

function originOf({ direction, generated }: Selection): Plan["origin"] {
  if (generated) return "diff";
  return direction === "up" ? "migrations" : "rollback";
}

function scriptsOf(
  survey: Survey,
  selection: Selection,
  { composition, proof }: Rehearsal,
): Pick<Plan, "forward" | "reverse"> {
  const { dialect, schema, history } = survey;
  const { forward, assumedEmpty, checksum } = composition;
  const { reverse } = proof ?? composition;

  const lineage = new Lineage(dialect.schema.outline(schema));
  const hazards = findHazards(dialect, forward, lineage);
  lineage.fillAll();
  return {
    forward: {
      direction: selection.direction,
      steps: forward,
      history: versionsIn(history),
      assumedEmpty,
      checksum: checksum ? { value: checksum, isWanted: true } : undefined,
      hazards,
    },
    reverse: {
      direction: selection.direction === "up" ? "down" : "up",
      steps: reverse,
      history: historyAfter(versionsIn(history), selection),
      assumedEmpty: [],
      // The checksum that the target will have is not known, since scratch may print a schema otherwise.
      checksum: checksum && proof?.movesChecksum ? { value: checksum, isWanted: false } : undefined,
      hazards: findHazards(dialect, reverse, lineage),
    },
  };
}

function historyAfter(before: readonly string[], { direction, migrations }: Selection): string[] {
  const moved = new Set(migrations.map(({ version }) => version));
  if (direction === "up") return [...before, ...moved].sort();
  return before.filter((version) => !moved.has(canonicalVersion(version)));
}

function wayBackOf({ composition, proof }: Rehearsal): WayBack {
  const { reverse, reverseStop: stop } = proof ?? composition;
  const trip = proof?.roundTrip;
  const differences = trip ? summariseChanges(trip.expected, trip.found) : [];

  let verdict: Verdict = differences.length > 0 ? "differs" : "proven";
  if (!trip) verdict = "unproven";
  if (stop) verdict = reverse.length > 0 ? "partial" : "none";
  return { verdict, stop, differences };
}

function recordOf(rehearsal: Rehearsal): RehearsalRecord {
  if (!rehearsal.proof) return { rehearsed: false, obstacle: rehearsal.obstacle };
  const { before, after } = rehearsal.proof;
  const changes = summariseChanges(before, after);
  return { rehearsed: true, server: after.server, fingerprintAfter: fingerprint(after), changes };
}

function filesOf({ migrations }: Selection): Record<string, string> {
  const files = migrations.flatMap(({ up, down }) => (down ? [up, down] : [up]));
  return Object.fromEntries(files.map(({ shownAs, text }) => [shownAs, text]));
}
