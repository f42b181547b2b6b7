import { and, desc, eq, isNull, lt, ne, sql } from "drizzle-orm";
import type { Context } from "@/lib/auth/context";
import { type ChangeSummary, summariseTexts } from "@/lib/compare/change-summary";
import { labelOf } from "@/lib/sources/migration";
import type { Statement } from "@/lib/sources/step";
import { plans } from "@/lib/store/tables";
import { changesSince, keptSchema } from "./kept-schemas";
import type { Script } from "./plan";
import { getPlan, type StoredPlan } from "./stored-plan";

export interface SinceLastPlan {
  readonly earlierId: number;
  /** In the SQL there and back, and in the schema that it starts from. */
  readonly changes: readonly ChangeSummary[];
}

/** How a plan differs from the one that it takes the place of, if that was never applied. */
export async function sinceLastPlan(
  context: Context,
  { id, plan }: StoredPlan,
): Promise<SinceLastPlan | undefined> {
  const { store } = context;
  const isAlike = and(eq(plans.target, plan.target), eq(sql`${plans.request} ->> 'origin'`, plan.origin));
  const [last] = await store.db
    .select({ id: plans.id, isUnspent: isNull(plans.appliedAt) })
    .from(plans)
    .where(and(isAlike, lt(plans.id, id), eq(plans.status, "ready"), ne(plans.digest, plan.digest)))
    .orderBy(desc(plans.id))
    .limit(1);
  if (!last?.isUnspent) return undefined;

  const { plan: earlier } = await getPlan(context, last.id);
  const start =
    earlier.fingerprintBefore !== plan.fingerprintBefore && (await keptSchema(store, plan.fingerprintBefore));
  const changes = [
    ...summariseTexts("SQL of", sqlOf(earlier.forward, ""), sqlOf(plan.forward, "")),
    ...summariseTexts("SQL of", sqlOf(earlier.reverse, ", back"), sqlOf(plan.reverse, ", back")),
    ...(start ? await changesSince(store, earlier.fingerprintBefore, start) : []),
  ];
  return { earlierId: last.id, changes };
}

function sqlOf({ steps }: Script, suffix: string): Map<string, string> {
  const texts = steps.map((step) => {
    const own = step.statements.filter(({ role }) => role === "migration");
    return [labelOf(step) + suffix, own.map(textOf).join("\n")] as const;
  });
  return new Map(texts);
}

function textOf(statement: Statement): string {
  return statement.input ? `${statement.sql};\n${statement.input}` : `${statement.sql};`;
}
