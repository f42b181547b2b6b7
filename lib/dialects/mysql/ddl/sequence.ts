import { quoteName } from "../quote";
import type { Sequence } from "./objects";
import type { Step } from "./step";
import { optionChanges } from "./table";

export function createSequence({ bareName, counter, options }: Omit<Sequence, "definition">): string {
  return ["CREATE SEQUENCE", quoteName(bareName), counter, ...optionChanges({}, options)].join(" ");
}

/** Altered in place, so that it keeps its position. */
export function alterSequence(from: Sequence, to: Sequence): Step[] {
  const name = quoteName(to.bareName);
  const options = optionChanges(from.options, to.options);
  // SETVAL never moves a sequence back, so this only lifts one that is below its new minimum.
  const lift = minimumOf(to) > minimumOf(from) && !to.counter.match(/increment by -/i);
  const statements = [
    ...(lift ? [`DO SETVAL(${name}, ${minimumOf(to)}, 0)`] : []),
    ...(from.counter === to.counter ? [] : [`ALTER SEQUENCE ${name} ${to.counter}`]),
    ...(options.length === 0 ? [] : [`ALTER TABLE ${name} ${options.join(" ")}`]),
  ];
  return statements.map((sql) => ({ sql, object: to.id }));
}

function minimumOf({ counter }: Sequence): bigint {
  return BigInt(/minvalue (-?\d+)/i.exec(counter)?.[1] ?? 0);
}
