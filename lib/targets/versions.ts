import type { History } from "@/lib/sources/history/table";
import { canonicalVersion, type Direction } from "@/lib/sources/migration";

/** A history in brief, as plans keep it: `7`, or `8 (failed)` for an entry that does not say "applied". */

const STATE = / \((?:failed|outdated|baseline)\)$/;

/** As the table holds them, in an order that does not depend on the server. */
export function versionsIn({ entries }: Pick<History, "entries">): string[] {
  return entries.map(({ version, state }) => (state ? `${version} (${state})` : version)).sort();
}

/** That of a migration, from one of `versionsIn`. */
export function bareVersion(version: string): string {
  return canonicalVersion(version.replace(STATE, ""));
}

export function failedVersion(version: string): string {
  return `${version} (failed)`;
}

export function versionsAfter(
  before: readonly string[],
  direction: Direction,
  steps: readonly { readonly version: string }[],
): string[] {
  const moved = new Set(steps.map(({ version }) => version).filter(Boolean));
  const others = before.filter((version) => !moved.has(bareVersion(version)));
  return direction === "up" ? [...others, ...moved].sort() : others;
}
