import type { Column } from "./objects";

/** Types of one family convert by the same rules. */
export type Family =
  | "integer"
  | "decimal"
  | "float"
  | "year"
  | "date"
  | "time"
  | "moment"
  | "text"
  | "bytes"
  | "choice"
  | "other";

export interface DataType {
  readonly name: string;
  readonly family: Family;
  /** Its length, precision and scale. */
  readonly modifiers: readonly number[];
  /** Of an enum or a set, as SQL literals. */
  readonly members: readonly string[];
}

const FAMILIES: readonly (readonly [Family, RegExp])[] = [
  ["integer", /^(?:(?:tiny|small|medium|big)?int|bit)$/],
  ["decimal", /^decimal$/],
  ["float", /^(?:float|double)$/],
  ["year", /^year$/],
  ["date", /^date$/],
  ["time", /^time$/],
  ["moment", /^(?:datetime|timestamp)$/],
  ["text", /(?:char|text)$/],
  ["bytes", /(?:binary|blob)$/],
  ["choice", /^(?:enum|set)$/],
];

export function typeOf({ type }: Pick<Column, "type">): DataType {
  const [, name = "", list] = /^(\w+)(?:\(([\d,]+)\))?/.exec(type) ?? [];
  return {
    name,
    family: FAMILIES.find(([, names]) => names.test(name))?.[0] ?? "other",
    modifiers: list?.split(",").map(Number) ?? [],
    members: type.match(/'(?:[^'\\]|''|\\.)*'/gs) ?? [],
  };
}

export function isNumber({ family }: DataType): boolean {
  return family === "integer" || family === "decimal" || family === "float" || family === "year";
}
