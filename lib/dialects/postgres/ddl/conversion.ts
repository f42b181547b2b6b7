import { quoteName, quoteText } from "../quote";
import { lostAttributes } from "./composite";
import { type Column, typeId } from "./objects";
import type { Transition } from "./transition";

export interface Conversion {
  /** None where the server's assignment cast does, which fails on a value that is too long or too large. */
  readonly using?: string;
  readonly destroys?: string;
}

interface Type {
  /** As declared: `numeric(10,2)[]`. */
  readonly full: string;
  /** With no length, precision or brackets: `numeric`. */
  readonly bare: string;
  readonly modifiers: readonly number[];
  readonly brackets: "" | "[]";
}

const TEXTS = ["text", "character varying", "character", "bpchar"];
const INTEGERS = ["smallint", "integer", "bigint"];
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

/** How a column's values reach its new type. A value that would be rounded or cut makes the statement fail. */
export function conversion(from: Column, to: Column, transition: Transition): Conversion {
  const [source, target] = [typeOf(from), typeOf(to)];
  const value = quoteName(to.bareName);
  if (transition.removed.has(typeId(source.bare))) {
    return byAttribute(from, source, target, transition) ?? { using: throughText(value, source, target) };
  }
  if (!source.brackets && target.brackets && !TEXTS.includes(source.bare)) {
    const element = convert(value, source, parse(target.full.slice(0, -2))) ?? value;
    return { using: `CASE WHEN ${value} IS NOT NULL THEN ARRAY[${element}] END` };
  }
  return { using: convert(value, source, target) };
}

/** Whether the two types compare with each other, so that keys and defaults can stay in place. */
export function areAkin(from: Column, to: Column, transition: Transition): boolean {
  const [source, target] = [typeOf(from), typeOf(to)];
  if (source.brackets !== target.brackets || from.baseType || to.baseType) return false;
  if (source.bare === target.bare) return !transition.removed.has(typeId(source.bare));
  return [TEXTS, INTEGERS].some((family) => areBoth(family, source, target));
}

export function isInteger(column: Column): boolean {
  return INTEGERS.includes(column.baseType ?? column.type);
}

function typeOf(column: Column): Type {
  return parse(column.baseType ?? column.type);
}

function parse(full: string): Type {
  const brackets = full.endsWith("[]") ? "[]" : "";
  const element = brackets ? full.slice(0, -2) : full;
  const [modifier = "", list = ""] = /\(([^()"]*)\)(?=[^"]*$)/.exec(element) ?? [];
  const bare = element.replace(modifier, "").replace(/^interval .*/, "interval");
  return { full, bare, modifiers: list ? list.split(",").map(Number) : [], brackets };
}

function areBoth(family: readonly string[], source: Type, target: Type): boolean {
  return family.includes(source.bare) && family.includes(target.bare);
}

function convert(value: string, source: Type, target: Type): string | undefined {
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

/** An explicit cast cuts a value to the type's length, so this one names no length and leaves it to assignment. */
function throughText(value: string, source: Type, target: Type): string {
  const text = TEXTS.includes(source.bare) && !source.brackets ? value : `${value}::text`;
  if (TEXTS.includes(target.bare)) return target.brackets ? `${text}::text[]` : text;
  if (target.bare === "bit") return `${text}::bit varying${target.brackets}`;

  const unrounded = (READ_IN_FULL_AS[target.bare] ?? target.bare) + target.brackets;
  const read = `${text}::${unrounded}`;
  return mayRound(parse(unrounded), target) ? checked(read, unrounded, target) : read;
}

function mayRound(source: Type, target: Type): boolean {
  if (source.full === target.full) return false;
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
function refuse(value: string, target: Type): string {
  const message = quoteText(`does not fit ${target.full}: `);
  return `(${message} || ${value}::text)::integer::text::${target.full}`;
}

/** A composite type's text has no names in it, so attributes that have moved are put in place first. */
function byAttribute(
  column: Column,
  source: Type,
  target: Type,
  transition: Transition,
): Conversion | undefined {
  const [from, to] = [transition.from.get(typeId(source.bare)), transition.to.get(typeId(target.bare))];
  if (from?.form !== "composite" || to?.form !== "composite" || source.brackets) return undefined;

  const value = quoteName(column.bareName);
  const fields = to.attributes.map(({ name }) =>
    from.attributes.some((attribute) => attribute.name === name) ? `(${value}).${quoteName(name)}` : "NULL",
  );
  const lost = lostAttributes(from, to).map(({ name }) => name);
  return {
    using: `CASE WHEN ${value}::text IS NOT NULL THEN ROW(${fields.join(", ")})::text::${target.full} END`,
    destroys: lost.length > 0 ? `${lost.join(", ")} in all values of ${column.name}` : undefined,
  };
}
