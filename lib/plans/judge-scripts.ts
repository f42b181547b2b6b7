import type { Project } from "@/lib/config/project";
import type { TableSize } from "@/lib/dialects/dialect";
import { Lineage } from "@/lib/dialects/reading/lineage";
import { requireKnownRules } from "@/lib/dialects/rule-names";
import { findHazards, type Sighting } from "@/lib/hazards/find-hazards";
import type { Hazard } from "@/lib/hazards/hazard";
import { unannouncedLosses } from "@/lib/hazards/losses";
import { Routines } from "@/lib/hazards/routines";
import { rowChecksOf } from "@/lib/hazards/row-checks";
import { silence } from "@/lib/hazards/silence";
import { weigh } from "@/lib/hazards/weigh";
import type { Rehearsal } from "@/lib/rehearsal/rehearse";
import type { Source } from "@/lib/sources/source";
import { NO_TRANSACTION } from "@/lib/sources/sql/body";
import type { Step } from "@/lib/sources/step";
import { lookAtReplica } from "@/lib/targets/replica";
import type { Survey } from "@/lib/targets/survey";
import type { Plan, Script } from "./plan";

export type Judgement = Pick<Script, "steps" | "hazards" | "silenced" | "rowChecks">;

/** The hazards of the way there and of the way back, weighed by the target's tables. */
export async function judgeScripts(
  { enabledRules: enabled = [] }: Project,
  survey: Survey,
  { composition, proof }: Rehearsal,
  files: Plan["files"],
): Promise<Record<"forward" | "reverse", Judgement>> {
  requireKnownRules(enabled);
  const { dialect, schema } = survey;
  const { forward, reverse } = proof ?? composition;
  const tables = dialect.schema.outline(schema);
  const search = {
    dialect,
    lineage: new Lineage(tables),
    routines: new Routines(dialect.lexerRules, schema.objects),
    enabled,
    server: schema.server,
  };

  const sightings = findHazards(search, forward);
  const all = [
    ...sightings,
    ...(proof ? unannouncedLosses({ ...proof, dialect, steps: forward, sightings }) : []),
  ];
  const sizes = await sizesOf(survey, all);
  search.lineage.fillAll();
  const back = findHazards(search, reverse).map((each) => inWordsOf(survey.source, weigh(each, new Map())));
  return {
    forward: {
      ...silenced(
        forward,
        all.map((each) => inWordsOf(survey.source, weigh(each, sizes))),
        files,
      ),
      rowChecks: rowChecksOf(dialect, tables, forward),
    },
    reverse: silenced(reverse, back, files),
  };
}

/** The rules' safe ways are written with Signalbox's own marker. */
function inWordsOf({ optOut, language }: Source, hazard: Hazard): Hazard {
  const { safeWay } = hazard;
  if (!safeWay || language !== "sql") return hazard;
  const sql = safeWay.sql.replace(NO_TRANSACTION, optOut ?? "-- Each in a migration of its own:");
  return { ...hazard, safeWay: { ...safeWay, sql } };
}

function silenced(steps: readonly Step[], hazards: readonly Hazard[], files: Plan["files"]): Judgement {
  const commented = steps.filter(({ file }) => files[file]?.includes("signalbox:allow"));
  const lines = new Map(commented.map(({ version, file }) => [version, files[file]?.split("\n")]));
  return { steps, ...silence(hazards, ({ version }) => lines.get(version) ?? []) };
}

async function sizesOf(
  { target, dialect, schema }: Survey,
  sightings: readonly Sighting[],
): Promise<Map<string, TableSize>> {
  const named = new Set(sightings.map(({ table }) => table));
  const tables = dialect.schema.outline(schema).filter(({ name, holdsRows }) => holdsRows && named.has(name));
  const sizes = new Map<string, TableSize>();
  if (tables.length === 0) return sizes;
  await lookAtReplica(target, async (session) => {
    for (const table of tables) sizes.set(table.name, await dialect.catalog.sizeOf(session, table));
  });
  return sizes;
}
