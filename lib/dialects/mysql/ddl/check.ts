import { quoteName } from "../quote";
import type { Check } from "./objects";
import type { Step } from "./step";
import type { Transition } from "./transition";

export function dropCheck({ bareName }: Check, { flavour }: Transition): string {
  return `DROP ${flavour === "MariaDB" ? "CONSTRAINT" : "CHECK"} ${quoteName(bareName)}`;
}

/** In MySQL no two checks of a database share a name, so one must go before another table can take its name. */
export function yieldsItsName(check: Check, { to, removed, flavour, wantedChecks }: Transition): boolean {
  if (flavour === "MariaDB" || !removed.has(check.id) || !to.has(check.parent)) return false;
  const namesakes = wantedChecks.get(check.bareName.toLowerCase()) ?? [];
  return namesakes.some(({ parent }) => parent !== check.parent);
}

export function freeCheckNames(transition: Transition): Step[] {
  const { from } = transition;
  return from.objects
    .filter((object) => object.form === "check")
    .filter((check) => yieldsItsName(check, transition))
    .map((check) => ({
      sql: `ALTER TABLE ${quoteName(from.get(check.parent)?.bareName ?? "")} ${dropCheck(check, transition)}`,
      object: check.id,
    }));
}
