import type { Target } from "@/lib/config/project";
import type { Session } from "@/lib/connections/session";
import { refusal } from "@/lib/core/errors";
import type { Debris } from "@/lib/dialects/activity";
import type { Step } from "@/lib/sources/step";
import { dialectOf } from "@/lib/targets/pools";

const BUILDS = /^(?:CREATE|REINDEX|DROP)\b[^']*\bCONCURRENTLY\b/is;
const NAMES_NO_INDEX = /^REINDEX\b|\bCONCURRENTLY\s+ON\b/i;

/** Those that this statement may have left. A database can hold others, from long before. */
export function debrisOf(debris: readonly Debris[], sql: string): Debris[] {
  if (!BUILDS.test(sql)) return [];
  return debris.filter(
    ({ name, table }) =>
      mentions(sql, name.replace(/_cc(?:new|old)\d*$/, "")) ||
      (NAMES_NO_INDEX.test(sql) && mentions(sql, table)),
  );
}

export function mentions(sql: string, name: string): boolean {
  const words: string[] = sql.toLowerCase().match(/"[^"]*"|[\p{L}\p{N}_$]+/gu) ?? [];
  return words.includes(name.toLowerCase()) || words.includes(`"${name.toLowerCase()}"`);
}

/** IF NOT EXISTS would take an invalid index for the finished one. */
export async function requireNoDebris(
  session: Session,
  target: Target,
  steps: readonly Step[],
): Promise<void> {
  const statements = steps.flatMap((step) => step.statements);
  for (const debris of await dialectOf(target).activity.findDebris(session)) {
    const first = statements.find(({ sql }) => mentions(sql, debris.name));
    if (!first || !/^CREATE\b/i.test(first.sql)) continue;
    throw refusal(
      "invalid_index",
      `A build that failed has left ${debris.name} on ${target.name} as an invalid index. Nothing was applied.`,
      `Remove it first: ${debris.removal};`,
    );
  }
}
