import { refusal } from "@/lib/core/errors";
import { sha256 } from "@/lib/core/hash";
import { listOf, oneLine } from "@/lib/core/words";
import { dialects } from "@/lib/dialects/dialects";
import type { Hazard } from "@/lib/hazards/hazard";
import type { Plan, Script } from "@/lib/plans/plan";
import { allNotes } from "@/lib/plans/plan-words";
import { scriptBody } from "./script-file";
import { scriptHeader } from "./script-header";

export const BUNDLE_FILES = ["upgrade.sql", "rollback.sql", "manifest.json", "SHA256SUMS"] as const;

export const TENANTS_FILE = "tenants.txt";

export type Bundle = Readonly<Record<(typeof BUNDLE_FILES)[number], string> & { [TENANTS_FILE]?: string }>;

/** A plan as files that the vendor's client runs. The same plan and approvers give the same bytes. */
export function renderBundle(plan: Plan, approvers: readonly string[]): Bundle {
  requireOnlySql(plan);
  const dialect = dialects[plan.dialect];
  const render = (fileName: string, script: Script) => {
    const header = scriptHeader({ dialect, plan, approvers, fileName, script });
    return `${[header, ...scriptBody(dialect, plan, script)].join("\n\n")}\n`;
  };
  const [up, down] =
    plan.forward.direction === "up" ? [plan.forward, plan.reverse] : [plan.reverse, plan.forward];
  const files = {
    "upgrade.sql": render("upgrade.sql", up),
    "rollback.sql": render("rollback.sql", down),
    "manifest.json": `${JSON.stringify(manifestOf(plan, approvers), null, 2)}\n`,
    ...(plan.tenants && {
      [TENANTS_FILE]: plan.tenants.places.map((place) => `${oneLine(place)}\n`).join(""),
    }),
  };
  const sums = Object.entries(files).map(([name, content]) => `${sha256(content)}  ${name}\n`);
  return { ...files, SHA256SUMS: sums.join("") };
}

export function requireOnlySql({ forward, origin }: Plan): void {
  if (origin === "copy")
    throw refusal(
      "runs_code",
      "A copy streams its rows, which no file of SQL can do. Nothing was written.",
      "Apply it with Signalbox.",
    );
  const files = forward.steps.filter(({ code }) => code).map(({ file }) => file);
  if (files.length === 0) return;
  throw refusal(
    "runs_code",
    `This plan runs ${listOf(files)} as Ruby, which no file of SQL can do. Nothing was written.`,
    "Apply it with Signalbox, which records the SQL in the run.",
  );
}

export function manifestOf(plan: Plan, approvers: readonly string[]) {
  const { rehearsal, wayBack, source, forward } = plan;
  return {
    format: plan.format,
    digest: plan.digest,
    target: plan.target,
    tenants: plan.tenants?.names,
    origin: plan.origin,
    dialect: plan.dialect,
    server: plan.server,
    source: { format: source.format, tool: source.tool },
    approvals: approvers.map((name) => ({ name })),
    migrations: forward.steps
      .filter(({ version }) => version)
      .map(({ version, name, file, code, readsCopyOf }) => {
        return { version, name, file, readsRowsOf: code?.reads ?? readsCopyOf, runsAsCode: code?.checksum };
      }),
    copiedRows: forward.copiedRows?.map(({ table }) => table),
    rehearsed: rehearsal.rehearsed,
    notRehearsedBecause: rehearsal.rehearsed ? undefined : rehearsal.obstacle,
    fingerprints: {
      before: plan.fingerprintBefore,
      after: rehearsal.rehearsed ? rehearsal.fingerprintAfter : undefined,
    },
    rollback: wayBack.verdict,
    rollbackStopsAt: wayBack.stop,
    rollbackByMigration: wayBack.steps?.map(({ version, verdict, differing, isGenerated = false }) => {
      return { version, rollback: verdict, differing, generated: isGenerated };
    }),
    hazards: forward.hazards.map(hazardInManifest),
    silenced: forward.silenced?.map((hazard) => ({ ...hazardInManifest(hazard), reason: hazard.reason })),
    unlikeBuild: plan.unlikeBuild?.map(({ action, kind, name }) => ({ action, kind, name })),
    notCompared: plan.notCompared,
    notes: allNotes(plan),
  };
}

function hazardInManifest({
  rule,
  severity,
  table,
  version,
  line,
  consequence,
  advice,
  safeWay,
  isObserved = false,
}: Hazard) {
  return { rule, severity, table, version, line, consequence, advice, safeWay, observed: isObserved };
}
