import { comment } from "@/lib/dialects/comment";
import type { Dialect } from "@/lib/dialects/dialect";
import { describeVersion } from "@/lib/dialects/server-version";
import type { Plan, Script } from "@/lib/plans/plan";
import {
  allNotes,
  describeHazard,
  describeRehearsal,
  describeScript,
  describeWayBack,
  lossesOf,
} from "@/lib/plans/plan-words";

export interface Heading {
  readonly dialect: Dialect;
  readonly plan: Plan;
  readonly approvers: readonly string[];
  readonly fileName: string;
  readonly script: Script;
}

const LABEL_WIDTH = 12;

export function scriptHeader({ dialect, plan, approvers, fileName, script }: Heading): string {
  const isWayBack = script === plan.reverse;
  const fields: [string, readonly string[]][] = [
    ["Target", [`${plan.target}, ${describeVersion(plan.server)}`]],
    [
      "Tenants",
      plan.tenants
        ? [`${plan.tenants.names.length}, listed in tenants.txt. Run this file once for each.`]
        : [],
    ],
    ["Source", [describeSource(plan)]],
    ["Digest", [plan.digest]],
    ["Approvals", approvers.length > 0 ? approvers : ["not approved"]],
    ["Rehearsal", [describeRehearsal(plan)]],
    [isWayBack ? "This file" : "Way back", [describeWayBack(plan)]],
    ["Hazards", script.hazards.length > 0 ? script.hazards.map(describeHazard) : ["none found"]],
    ["Data", isWayBack ? lostForGood(plan) : []],
    ["Notes", allNotes(plan)],
    [
      "Run with",
      [dialect.client.commandFor(fileName) + (plan.tenants?.sharedSchemas ? " -v schema=SCHEMA" : "")],
    ],
  ];
  const lines = fields.flatMap(([label, values]) =>
    values.map((value, index) => {
      const margin = (index === 0 ? `${label}:` : "").padEnd(LABEL_WIDTH);
      return comment(value, values.length > 1 ? `${margin}- ` : margin);
    }),
  );
  return [comment(`${fileName}: ${describeScript(script)}. Written by Signalbox.`), "--", ...lines].join(
    "\n",
  );
}

function describeSource({ origin, source: { tool, format } }: Plan): string {
  if (origin === "diff") return "a comparison of two schemas";
  if (origin === "seeds") return "seeds";
  if (origin === "mark") return `the history of ${format} migrations, none of which is run`;
  return tool ? `${format} migrations, recorded from ${tool}` : `${format} migrations`;
}

function lostForGood({ forward }: Plan): string[] {
  return lossesOf(forward).map(
    ({ consequence, version }) =>
      `This file cannot bring back what ${version ? `version ${version}` : "upgrade.sql"} took. ${consequence}.`,
  );
}
