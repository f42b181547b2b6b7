import { countOf, listOf } from "@/lib/core/words";
import { describeVersion } from "@/lib/dialects/server-version";
import { type Hazard, losesData } from "@/lib/hazards/hazard";
import { type Direction, labelOf, type MigrationName } from "@/lib/sources/migration";
import type { Plan, Script } from "./plan";

/** The sentences about a plan that the page, the bundle and the command all say. */

export function describeScript({
  direction,
  steps,
}: {
  direction: Direction;
  steps: readonly (MigrationName & { readonly isMark?: boolean })[];
}): string {
  const [first] = steps;
  const subject = first && steps.length === 1 ? labelOf(first) : countOf(steps.length, "migration");
  if (first?.isMark) return `Mark ${subject} as ${direction === "up" ? "applied" : "undone"}`;
  return `${direction === "up" ? "Apply" : "Undo"} ${subject}`;
}

export function describeRehearsal({ rehearsal }: Pick<Plan, "rehearsal">): string {
  if (!rehearsal.rehearsed) return `Not rehearsed. ${rehearsal.obstacle}`;
  return `Rehearsed on a copy of the schema, on ${describeVersion(rehearsal.server)}.`;
}

export function describeWayBack(plan: Plan): string {
  const { steps = [] } = plan.wayBack;
  const generated = steps.filter(({ isGenerated }) => isGenerated).map(labelOf);
  const canGenerate =
    plan.origin === "migrations" && steps.some(({ verdict }) => verdict === "none" || verdict === "differs");
  const remark = canGenerate ? " One can be made from the schemas, with --generate-rollback." : "";
  const generatedRemark = ` That of ${listOf(generated)} is GENERATED from the schemas: it brings back no rows and no values.`;
  return describeVerdict(plan) + (generated.length > 0 ? generatedRemark : remark);
}

/** What a way back restores is the schema, and not the data that the way there destroyed or overwrote. */
export function lossesOf({ hazards, silenced = [] }: Script): Hazard[] {
  return [...hazards, ...silenced].filter(losesData);
}

function describeVerdict({ wayBack, forward, reverse }: Plan): string {
  const { verdict, stop, differences } = wayBack;
  const stopping = stop ? `${labelOf(stop)}, which ${stop.reason.replace(/\.$/, "")}` : "";
  const differing = listOf(differences.map(({ name }) => name));
  switch (verdict) {
    case "proven":
      return "Proven. In rehearsal the schema came back as it was.";
    case "differs":
      return `Differs. It runs, but these did not come back as they were: ${differing}.`;
    case "unproven":
      return "Unproven. It was not rehearsed.";
    case "none":
      return `None. It stops at once, at ${stopping}.`;
    case "partial": {
      const share = `${reverse.steps.length} of the ${forward.steps.length} migrations`;
      const remark = differing && ` These did not come back as they were: ${differing}.`;
      return `Partial. It covers ${share} and stops at ${stopping}.${remark}`;
    }
  }
}

export function describeHazard({ severity, rule, consequence, version }: Hazard): string {
  return `${severity} ${rule}: ${consequence}${version && ` (version ${version})`}`;
}

/** The notes, with what no comparison covers. */
export function allNotes({ notes, notCompared, forward }: Plan): string[] {
  const names = notCompared.map(({ kind, name }) => `${kind} ${name}`);
  const empty = forward.assumedEmpty;
  const generated = forward.steps.filter(({ isGenerated }) => isGenerated).map(labelOf);
  return [
    ...(generated.length > 0
      ? [
          `What undoes ${listOf(generated)} is GENERATED from the schemas: it brings back no rows and no values.`,
        ]
      : []),
    ...notesOnCopies(forward),
    ...notes,
    ...(forward.silenced ?? []).map(
      (each) => `A comment allows ${describeHazard(each)}. Its reason: ${each.reason}`,
    ),
    ...(names.length > 0 ? [`Not copied to scratch and not compared: ${listOf(names, 10)}.`] : []),
    ...(empty.length > 0
      ? [`It runs only while these tables are empty, since a migration reads them: ${listOf(empty, 10)}.`]
      : []),
  ];
}

function notesOnCopies({ copiedRows = [], steps }: Script): string[] {
  if (copiedRows.length === 0) return [];
  const tables = listOf(
    copiedRows.map(({ table }) => table),
    10,
  );
  const readers = steps.filter(({ readsCopyOf }) => readsCopyOf).map(labelOf);
  return [
    `THIS HOLDS REAL DATA. It was recorded from a copy of the rows of ${tables}, and runs only while they are unchanged.`,
    ...(readers.length > 0 ? [`The SQL of ${listOf(readers, 10)} depends on those rows.`] : []),
  ];
}

export function describeTool({ source }: Pick<Plan, "source">): string | undefined {
  return source.tool && `The SQL was recorded from ${source.tool}.`;
}

/** The rules that must be accepted by name before a script runs. */
export function dangersOf({ hazards }: Pick<Script, "hazards">): string[] {
  return [...new Set(hazards.filter(({ severity }) => severity === "danger").map(({ rule }) => rule))];
}

export function describeTarget({ target, tenants }: Pick<Plan, "target" | "tenants">): string {
  return tenants
    ? `${countOf(tenants.names.length, "tenant")} of ${target}: ${listOf(tenants.names.toSorted())}`
    : target;
}
