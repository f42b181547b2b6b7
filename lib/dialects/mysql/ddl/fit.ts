import { quoteName, quoteText } from "../quote";
import type { Column, Table } from "./objects";
import type { Step } from "./step";

interface Type {
  readonly name: string;
  readonly modifiers: readonly number[];
}

const INTEGERS = ["tinyint", "smallint", "mediumint", "int", "bigint", "year", "bit"];
const CLOCKS = ["datetime", "timestamp", "time"];
const SIGNIFICANT_DIGITS: Readonly<Record<string, number>> = { float: 6, double: 15 };
const BYTE_LIMITS: Readonly<Record<string, number>> = { tiny: 255, "": 65_535, medium: 16_777_215 };

/**
 * Statements that fail if a column's change would alter one of its values. Even in strict mode the server
 * rounds numbers, drops fractions of a second and times of day, and replaces a NULL timestamp.
 */
export function checkFit(table: Table, from: Column, to: Column): Step[] {
  if (to.generated) return [];
  const value = quoteName(from.bareName);
  const fillsNulls = from.nullable && !to.nullable && to.type.startsWith("timestamp");
  const conditions = [from.type !== to.type && misfit(value, from, to), fillsNulls && `${value} IS NULL`];
  const condition = conditions.filter(Boolean).join(" OR ");
  if (!condition) return [];

  // SIGNAL cannot be made conditional outside a stored program. The server rejects this text as a value
  // for sql_mode, and quotes it up to its first comma.
  const message = quoteText(`A value of ${to.name} does not fit ${to.type}`.replaceAll(",", " "));
  const found = `EXISTS (SELECT 1 FROM ${quoteName(table.bareName)} WHERE ${condition})`;
  return [
    { sql: `SET @signalbox_misfit = ${found}`, object: to.id },
    { sql: `SET SESSION sql_mode = IF(@signalbox_misfit, ${message}, @@SESSION.sql_mode)`, object: to.id },
  ];
}

function parse({ type }: Column): Type {
  const [, name = "", list] = /^(\w+)(?:\(([\d,]+)\))?/.exec(type) ?? [];
  return { name, modifiers: list?.split(",").map(Number) ?? [] };
}

/** The condition under which a value would come out changed, if any could. */
function misfit(value: string, from: Column, to: Column): string | undefined {
  const [source, target] = [parse(from), parse(to)];
  if (target.name === "date" || CLOCKS.includes(target.name)) return temporalMisfit(value, source, target);

  if (/char|text/.test(source.name) && target.name.endsWith("char"))
    return spaceMisfit(value, source, target);

  const decimals = decimalsOf(target);
  if (decimals < decimalsOf(source)) return `${value} <> ROUND(${value}, ${decimals})`;
  const digits = SIGNIFICANT_DIGITS[target.name];
  if (digits && source.name !== target.name && source.name !== "float") {
    return `${value} <> ROUND(${value}, ${digits - 1} - FLOOR(LOG10(ABS(NULLIF(${value}, 0)))))`;
  }
  const limit = byteLimitOf(target);
  return limit < byteLimitOf(source) && /text|blob/.test(source.name)
    ? `LENGTH(${value}) > ${limit}`
    : undefined;
}

/** Trailing spaces go without an error: those beyond a varchar's length, and all of a char's. */
function spaceMisfit(value: string, source: Type, target: Type): string | undefined {
  if (source.name === "char") return undefined;
  if (target.name === "char") return `${value} LIKE '% '`;
  const [had = Number.POSITIVE_INFINITY] = source.modifiers;
  const [kept = 0] = target.modifiers;
  return kept < had ? `CHAR_LENGTH(${value}) > ${kept}` : undefined;
}

function temporalMisfit(value: string, source: Type, target: Type): string | undefined {
  if (target.name === "time" && /date|timestamp/.test(source.name)) return `${value} IS NOT NULL`;
  if (source.name === "date") return undefined;
  if (target.name === "date") return `CAST(${value} AS DATETIME(6)) <> CAST(${value} AS DATE)`;
  const [had = CLOCKS.includes(source.name) ? 0 : 6] = CLOCKS.includes(source.name) ? source.modifiers : [];
  const [kept = 0] = target.modifiers;
  return kept < had ? `MICROSECOND(${value}) % ${10 ** (6 - kept)} <> 0` : undefined;
}

/** How many digits a type keeps after the point. */
function decimalsOf({ name, modifiers }: Type): number {
  if (INTEGERS.includes(name)) return 0;
  const isNumber = name === "decimal" || name in SIGNIFICANT_DIGITS;
  return (isNumber ? modifiers[1] : undefined) ?? Number.POSITIVE_INFINITY;
}

function byteLimitOf({ name }: Type): number {
  const [, size = "long"] = /^(tiny|medium|)(?:text|blob)$/.exec(name) ?? [];
  return BYTE_LIMITS[size] ?? Number.POSITIVE_INFINITY;
}
