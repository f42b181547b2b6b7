import { closest } from "@/lib/core/closest";
import { usageError } from "@/lib/core/errors";
import { listOf } from "@/lib/core/words";
import { dialects } from "./dialects";

/** The plan runs a file, and not its SQL. */
export const RUN_AS_CODE = "run-as-code";
/** A loss that no rule's text showed. */
export const DESTROY_DATA = "destroy-data";
/** A check on the target's rows says that a statement will fail. */
export const ROWS_DO_NOT_FIT = "rows-do-not-fit";
/** A target is to be marked as having migrations whose schema it does not have. */
export const SCHEMA_DIFFERS = "schema-differs";

export function ruleNames(): string[] {
  const ofRules = Object.values(dialects).flatMap(({ hazardRules }) => hazardRules.map(({ name }) => name));
  return [...new Set([...ofRules, RUN_AS_CODE, DESTROY_DATA, ROWS_DO_NOT_FIT, SCHEMA_DIFFERS])];
}

export function requireKnownRules(names: readonly string[]): void {
  const known = ruleNames();
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const meant = closest(unknown, known);
  throw usageError(
    "unknown_rule",
    `There is no rule "${unknown}".`,
    meant ? `Did you mean ${meant}?` : `There are ${listOf(known, known.length)}.`,
  );
}
