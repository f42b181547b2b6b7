import { quoteText } from "../quote";
import {
  areBoth,
  BITS,
  FLOATS,
  INTEGERS,
  isLossless,
  MOMENTS,
  NUMBERS,
  parseType,
  TEXTS,
  TIMES,
  TIMESTAMPS,
  type Type,
} from "./value-types";

/** Types that take in all that a text says, or else refuse it, though they may spell it otherwise. */
const READ_IN_FULL = [
  ...INTEGERS,
  ...["numeric", "boolean", "uuid", "json", "jsonb", "xml", "bytea"],
  ...["inet", "cidr", "macaddr", "macaddr8", "tsvector", "numrange"],
];

/** The server rounds away digits beyond the microsecond. */
const TOO_FINE = "'[.][0-9]{6}0*[1-9]'";

/** The value in the target type, or nothing where assignment is safe. What may lose something is checked. */
export function convert(value: string, source: Type, target: Type): string | undefined {
  if (isLossless(source, target)) return undefined;
  if (source.brackets !== target.brackets) return throughText(value, source, target);
  if (FLOATS.includes(source.bare) && (target.bare === "numeric" || TEXTS.includes(target.bare))) {
    return fromFloat(value, source, target);
  }
  if (haveCasts(source, target)) return thereAndBack(value, source, target);
  if (source.bare === "boolean" && NUMBERS.includes(target.bare)) {
    return `${value}::integer${target.brackets}`;
  }
  if (TEXTS.includes(source.bare) && target.full === "bytea") return `convert_to(${value}, 'UTF8')`;
  return throughText(value, source, target);
}

function haveCasts(source: Type, target: Type): boolean {
  const families = [NUMBERS, MOMENTS, TIMES, ["interval"], ["money", "numeric"]];
  return families.some((family) => areBoth(family, source, target));
}

/** The cast from a float to numeric keeps only 6 or 15 digits, where its text has them all. */
function fromFloat(value: string, source: Type, target: Type): string {
  const converted = `${value}::text::${target.full}`;
  return checked(`${converted}::${source.full} = ${comparable(value, source)}`, converted, value, target);
}

function thereAndBack(value: string, source: Type, target: Type): string {
  const converted = `${value}::${target.full}`;
  const way = FLOATS.includes(target.bare) && source.bare === "numeric" ? "::text" : "";
  const survives = `${converted}${way}::${source.full} = ${comparable(value, source)}`;
  return checked(survives, converted, value, target);
}

/** An array of a domain has no equality with an array of the type beneath. */
function comparable(value: string, { full, brackets }: Type): string {
  return brackets ? `${value}::${full}` : value;
}

function throughText(value: string, source: Type, target: Type): string {
  const isText = TEXTS.includes(source.bare) && source.bare !== "character" && !source.brackets;
  const text = isText ? value : `${value}::text`;
  // The way back tells a new spelling from a loss. A type with a schema may have been moved by then.
  const isBuiltIn = !source.bare.includes(".");
  const canReturn =
    isBuiltIn && !isText && !TEXTS.includes(target.bare) && source.brackets === target.brackets;
  return readText(text, target, canReturn ? source : undefined);
}

/** The value that a text stands for. `origin` is the type that printed the text, if it can read it again. */
export function readText(text: string, target: Type, origin?: Type): string {
  const { bare, brackets, full } = target;
  // An explicit cast cuts bits to the type's length, so this one names none and leaves that to assignment.
  if (BITS.includes(bare)) return `${text}::bit varying${brackets}`;
  const converted = `${text}::${full}`;
  if (READ_IN_FULL.includes(bare) && full === bare + brackets) return converted;
  if (NUMBERS.includes(bare) || bare === "money") {
    return thereAndBack(`${text}::numeric${brackets}`, parseType(`numeric${brackets}`), target);
  }
  if (TEXTS.includes(bare) && brackets) {
    return checked(`${converted}::text[] = ${text}::text[]`, converted, text, target);
  }
  return checked(timeFits(text, target) ?? printsTheSame(text, converted, origin), converted, text, target);
}

function printsTheSame(text: string, converted: string, origin: Type | undefined): string {
  const same = `${converted}::text = ${text}`;
  if (!origin) return same;
  // Unlike OR, CASE is sure not to try the way back, which may raise an error, unless it must.
  return `(CASE WHEN ${same} THEN true ELSE ${converted}::text::${origin.full}::text = ${text} END)`;
}

/** Dates and times have many spellings, and each type skips the parts of one that it has no room for. */
function timeFits(text: string, { bare, brackets, full }: Type): string | undefined {
  const isMoment = MOMENTS.includes(bare);
  if (!isMoment && bare !== "interval" && (!TIMES.includes(bare) || brackets)) return undefined;
  const fullest = (isMoment ? "timestamptz" : bare) + brackets;
  const conditions = [`${text}::${full}::${fullest} = ${text}::${fullest}`, `${text} !~ ${TOO_FINE}`];
  if (bare === TIMESTAMPS[1]) conditions.push(isOnTheClock(text, brackets));
  if (bare === TIMES[0]) conditions.push(`${text} ~* '^ *[0-9:.]+ *([ap]m)? *$'`);
  if (bare === TIMES[1]) conditions.push(`${text} ~* '^ *[0-9:.]+ *([ap]m)? *([-+][0-9:]+|[a-z]+)? *$'`);
  return conditions.join(" AND ");
}

/** It names its own zone, or else a time that the session's zone does not skip. */
function isOnTheClock(text: string, brackets: string): string {
  const [local, zoned] = [`::timestamp${brackets}`, `::timestamptz${brackets}`];
  return `(${text}${local}${zoned} <> ${text}${zoned} OR ${text}${zoned}${local} = ${text}${local})`;
}

function checked(condition: string, converted: string, value: string, target: Type): string {
  return `CASE WHEN ${condition} THEN ${converted} ELSE ${refuse(value, target)} END`;
}

/** SQL has no way to raise an error in an expression, but a failed cast quotes the text that it was given. */
export function refuse(value: string, target: Type): string {
  const message = quoteText(`does not fit ${target.full}: `);
  const text = value.endsWith("::text") ? value : `${value}::text`;
  return `(${message} || ${text})::integer::text::${target.full}`;
}
