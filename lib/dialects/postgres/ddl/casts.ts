import { quoteText } from "../quote";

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
const NUMBERS = [...INTEGERS, "numeric", "real", "double precision"];
const TIMESTAMPS = ["timestamp without time zone", "timestamp with time zone"];
const MOMENTS = ["date", ...TIMESTAMPS];
const TIMES = ["time without time zone", "time with time zone"];
/** Types that round or cut the text they are given, and a type that reads the same text in full. */
const READ_IN_FULL_AS: Readonly<Record<string, string>> = {
  date: "timestamp without time zone",
  real: "numeric",
  money: "numeric",
  name: "text",
  '"char"': "text",
};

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

/** The value in the target type, or nothing where the assignment cast is safe. */
export function convert(value: string, source: Type, target: Type): string | undefined {
  if (trimsSpaces(source, target)) return checked(value, source.full, target);
  if (TEXTS.includes(target.bare) && !target.brackets) return undefined;
  if (source.brackets !== target.brackets) return throughText(value, source, target);
  if (TEXTS.includes(target.bare)) return undefined;

  const isDirect = [NUMBERS, MOMENTS, TIMES].some((family) => areBoth(family, source, target));
  if (isDirect || source.bare === target.bare) {
    return mayRound(source, target) ? checked(value, source.full, target) : undefined;
  }
  if (source.bare === "boolean" && NUMBERS.includes(target.bare))
    return `${value}::integer${target.brackets}`;
  if (TEXTS.includes(source.bare) && target.full === "bytea") return `convert_to(${value}, 'UTF8')`;
  if (TIMESTAMPS.includes(source.bare) && TIMES.includes(target.bare)) {
    return refuse(value, target);
  }
  return throughText(value, source, target);
}

/** Assignment to a shorter varchar fails on a value that is too long, unless the excess is all spaces. */
function trimsSpaces(source: Type, target: Type): boolean {
  const [had = Number.POSITIVE_INFINITY] = source.modifiers;
  const [kept = Number.POSITIVE_INFINITY] = target.modifiers;
  const isVarying =
    ["text", "character varying"].includes(source.bare) && target.bare === "character varying";
  return isVarying && source.brackets === target.brackets && kept < had;
}

/** An explicit cast cuts a value to the type's length, so this one names no length and leaves it to assignment. */
export function throughText(value: string, source: Type, target: Type): string {
  const text = TEXTS.includes(source.bare) && !source.brackets ? value : `${value}::text`;
  if (TEXTS.includes(target.bare)) return target.brackets ? `${text}::text[]` : text;
  if (target.bare === "bit") return `${text}::bit varying${target.brackets}`;

  const unrounded = (READ_IN_FULL_AS[target.bare] ?? target.bare) + target.brackets;
  const read = `${text}::${unrounded}`;
  return mayRound(parseType(unrounded), target) ? checked(read, unrounded, target) : read;
}

export function mayRound(source: Type, target: Type): boolean {
  if (source.full === target.full) return false;
  if (trimsSpaces(source, target)) return true;
  if (target.bare in READ_IN_FULL_AS || target.bare === "interval") return true;
  if (INTEGERS.includes(target.bare)) return !INTEGERS.includes(source.bare);
  if (target.bare === "double precision") return ["bigint", "numeric"].includes(source.bare);
  if (source.bare === "time with time zone" && target.bare !== source.bare) return true;
  return decimalsOf(target) < decimalsOf(source);
}

/** How many digits a type keeps after the point. */
function decimalsOf({ bare, modifiers }: Type): number {
  if (INTEGERS.includes(bare) || bare === "date") return 0;
  if (TIMESTAMPS.includes(bare) || TIMES.includes(bare)) return modifiers[0] ?? 6;
  if (bare === "numeric" && modifiers.length > 0) return modifiers[1] ?? 0;
  return Number.POSITIVE_INFINITY;
}

/** The value in its new type if it survives the way back, and otherwise an error that quotes it. */
function checked(value: string, type: string, target: Type): string {
  const converted = `${value}::${target.full}`;
  return `CASE WHEN ${converted}::${type} = ${value} THEN ${converted} ELSE ${refuse(value, target)} END`;
}

/** SQL has no way to raise an error in an expression, but a failed cast quotes the text that it was given. */
export function refuse(value: string, target: Type): string {
  const message = quoteText(`does not fit ${target.full}: `);
  return `(${message} || ${value}::text)::integer::text::${target.full}`;
}
