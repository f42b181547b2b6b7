import { listOf } from "@/lib/core/words";
import { labelOf } from "../migration";
import type { Step } from "../step";

const MOMENT = /\b(\d{4}-\d\d-\d\d)[ T](\d\d:\d\d)/g;

/** Wide enough for the application to be in any time zone. */
const NEAR_MS = 15 * 60 * 60 * 1000;

/** Ruby writes `Time.now` into a statement as a literal, which is then no longer now. */
export function frozenTimeNotes(steps: readonly Step[]): string[] {
  const labels = new Set(steps.filter(writesNow).map(labelOf));
  if (labels.size === 0) return [];
  return [
    `Times that Ruby wrote, such as created_at, are those of the rehearsal and not of the run, in ${listOf([...labels], 3)}.`,
  ];
}

function writesNow({ statements }: Step): boolean {
  const moments = statements.flatMap(({ sql }) => [...sql.matchAll(MOMENT)]);
  return moments.some(([, day, time]) => Math.abs(Date.parse(`${day}T${time}Z`) - Date.now()) < NEAR_MS);
}
