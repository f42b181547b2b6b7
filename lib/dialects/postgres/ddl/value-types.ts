export interface Type {
  /** As declared: `numeric(10,2)[]`. */
  readonly full: string;
  /** With no length, precision or brackets: `numeric`. */
  readonly bare: string;
  readonly modifiers: readonly number[];
  readonly brackets: "" | "[]";
}

export const TEXTS = ["text", "character varying", "character", "bpchar"];
export const INTEGERS = ["smallint", "integer", "bigint"];
export const FLOATS = ["real", "double precision"];
export const NUMBERS = [...INTEGERS, "numeric", ...FLOATS];
export const TIMESTAMPS = ["timestamp without time zone", "timestamp with time zone"];
export const MOMENTS = ["date", ...TIMESTAMPS];
export const TIMES = ["time without time zone", "time with time zone"];
export const BITS = ["bit", "bit varying"];

/** The types that hold every value of another, or else refuse it. */
const HELD_BY: Readonly<Record<string, readonly string[]>> = {
  smallint: [...INTEGERS, "numeric", ...FLOATS],
  integer: [...INTEGERS, "numeric", "double precision"],
  bigint: [...INTEGERS, "numeric"],
  real: ["double precision"],
  date: ["timestamp without time zone"],
  "time without time zone": ["time with time zone"],
};

/** Their text is exact under any setting, and never ends in a space. */
const PRINTED_PLAINLY = [...INTEGERS, "numeric", ...MOMENTS, ...TIMES, "boolean", "uuid", "character"];

export function parseType(full: string): Type {
  const brackets = full.endsWith("[]") ? "[]" : "";
  const element = brackets ? full.slice(0, -2) : full;
  const [modifier = "", list = ""] = /\(([^()"]*)\)(?=[^"]*$)/.exec(element) ?? [];
  const bare = element.replace(modifier, "").replace(/^interval .*/, "interval");
  return { full, bare, modifiers: list ? list.split(",").map(Number) : [], brackets };
}

export function areBoth(family: readonly string[], source: Type, target: Type): boolean {
  return family.includes(source.bare) && family.includes(target.bare);
}

/** Whether assignment is known to keep each value as it is, or else to fail. */
export function isLossless(source: Type, target: Type): boolean {
  if (source.full === target.full) return true;
  if (TEXTS.includes(target.bare)) return keepsText(source, target);
  if (source.brackets !== target.brackets) return false;
  if (source.bare === target.bare) return keepsDetail(source, target);
  return Boolean(HELD_BY[source.bare]?.includes(target.bare)) && decimalsOf(target) >= decimalsOf(source);
}

/** Assignment fails on text that is too long, unless the excess is all spaces. A char ignores those anyway. */
function keepsText(source: Type, target: Type): boolean {
  if (target.brackets && !source.brackets) return false;
  if (PRINTED_PLAINLY.includes(source.bare)) return true;
  if (FLOATS.includes(source.bare) || ["character", "bpchar"].includes(target.bare)) return false;
  const [kept] = target.modifiers;
  if (kept === undefined) return true;
  const [had = Number.POSITIVE_INFINITY] = source.modifiers;
  return source.bare === target.bare && kept >= had;
}

function keepsDetail(source: Type, target: Type): boolean {
  if (target.full === target.bare + target.brackets || BITS.includes(target.bare)) return true;
  const hasDecimals = ["numeric", ...TIMESTAMPS, ...TIMES].includes(target.bare);
  return hasDecimals && decimalsOf(target) >= decimalsOf(source);
}

/** How many digits a type keeps after the point. */
export function decimalsOf({ bare, modifiers }: Type): number {
  if (INTEGERS.includes(bare) || bare === "date") return 0;
  if (TIMESTAMPS.includes(bare) || TIMES.includes(bare)) return modifiers[0] ?? 6;
  if (bare === "numeric" && modifiers.length > 0) return modifiers[1] ?? 0;
  return Number.POSITIVE_INFINITY;
}
