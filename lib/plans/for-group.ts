import type { Target } from "@/lib/config/project";
import { placeOfTenant } from "@/lib/config/tenants";
import { endOf, tokenize } from "@/lib/dialects/lexer";
import { Phrase } from "@/lib/dialects/reading/phrase";
import type { Selection } from "@/lib/rehearsal/compose";
import type { Step } from "@/lib/sources/step";
import { dialectOf, ownSettingsOf } from "@/lib/targets/pools";
import type { PlanContent, Script } from "./plan";

/** Makes a plan that was rehearsed on one tenant into a plan for all its group. Nothing in it names that one. */
export function forGroup(
  plan: PlanContent,
  rehearsed: Target,
  { fleet, tenants }: NonNullable<Selection["group"]>,
): PlanContent {
  const own = ownSettingsOf(rehearsed);
  return {
    ...plan,
    target: fleet.name,
    tenants: {
      names: tenants,
      places: tenants.map((tenant) => placeOfTenant(fleet, tenant)),
      sharedSchemas: rehearsed.tenant?.schema ? sharedSchemasOf(rehearsed) : undefined,
    },
    source: { ...plan.source, historyTable: unqualified(plan.source.historyTable, rehearsed) },
    session: plan.session.filter((sql) => !own.includes(sql)),
    forward: generalised(plan.forward, rehearsed),
    reverse: generalised(plan.reverse, rehearsed),
    notes: [
      ...plan.notes,
      `It was rehearsed on ${rehearsed.tenant?.name}, the largest of its tenants. The sizes are that one's.`,
    ],
  };
}

/** What Signalbox itself wrote has the schema's name. The search path finds those tables just as well. */
function generalised(script: Script, rehearsed: Target): Script {
  const bare = (sql: string) => unqualified(sql, rehearsed);
  const stepOf = (step: Step) => ({
    ...step,
    ifUndone: step.ifUndone?.map(bare),
    statements: step.statements.map((each) =>
      each.role === "history" || !each.line ? { ...each, sql: bare(each.sql) } : each,
    ),
  });
  return {
    ...script,
    steps: script.steps.map(stepOf),
    assumedEmpty: script.assumedEmpty.map(bare),
    rowChecks: script.rowChecks?.map((check) => ({ ...check, sql: bare(check.sql) })),
  };
}

export function unqualified(sql: string, target: Target): string {
  const schema = target.tenant?.schema;
  if (!schema) return sql;
  const tokens = tokenize(sql, dialectOf(target).lexerRules);
  return tokens.reduceRight((text, token, index) => {
    const [before, after] = [tokens[index - 1], tokens[index + 1]];
    const isQualifier =
      after?.text === "." && before?.text !== "." && new Phrase([token]).nameAt()?.bare === schema;
    return isQualifier ? text.slice(0, token.start) + text.slice(endOf(after)) : text;
  }, sql);
}

function sharedSchemasOf({ searchPath = [], extensionSchema }: Target): string[] {
  return [...searchPath.slice(1), ...(extensionSchema ? [extensionSchema] : [])];
}
