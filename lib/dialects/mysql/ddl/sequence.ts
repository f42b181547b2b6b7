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
  const statements = [
    ...(from.counter === to.counter ? [] : [`ALTER SEQUENCE ${name} ${to.counter}`]),
    ...(options.length === 0 ? [] : [`ALTER TABLE ${name} ${options.join(" ")}`]),
  ];
  return statements.map((sql) => ({ sql, object: to.id }));
}
