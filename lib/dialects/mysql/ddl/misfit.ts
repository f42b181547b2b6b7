import { type DataType, isNumber } from "./data-type";

/** A change of type. `value` is the column, as SQL. */
export interface Conversion {
  readonly value: string;
  readonly source: DataType;
  readonly target: DataType;
}

type Condition = string | false;

const SIGNIFICANT_DIGITS: Readonly<Record<string, number>> = { float: 6, double: 15 };
const BYTE_LIMITS: Readonly<Record<string, number>> = { tiny: 255, "": 65_535, medium: 16_777_215 };
const NUMERAL = "'^ *[-+]?[0-9]*[.]?[0-9]+([eE][-+]?[0-9]+)? *$'";
const TIME_OF_DAY = "'^-?[0-9]{1,3}:[0-9]{2}(:[0-9]{2}([.][0-9]*)?)?$'";

/** The conditions under which the server would change a value without an error, even in strict mode. */
export function misfitsOf(conversion: Conversion): string[] {
  return conditionsOf(conversion).filter((condition) => condition !== false);
}

function conditionsOf(conversion: Conversion): Condition[] {
  switch (conversion.target.family) {
    case "integer":
    case "decimal":
    case "float":
      return asNumber(conversion);
    case "year":
      return asYear(conversion);
    case "date":
    case "time":
    case "moment":
      return asTime(conversion);
    case "text":
    case "bytes":
      return asString(conversion);
    case "choice":
      return asChoice(conversion);
    case "other":
      return [];
  }
}

function isString({ family }: DataType): boolean {
  return family === "text" || family === "bytes" || family === "choice";
}

/** Numbers are rounded. Text would be compared as a double, which is too coarse to show that. */
function asNumber({ value, source, target }: Conversion): Condition[] {
  const exact = isString(source) ? `CAST(CONCAT(${value}) AS DECIMAL(65, 30))` : value;
  const decimals = decimalsOf(target);
  const digits = SIGNIFICANT_DIGITS[target.name];
  const losesDigits = digits !== undefined && source.name !== target.name && source.name !== "float";
  return [
    source.family === "choice" && `${value} NOT REGEXP ${NUMERAL}`,
    decimals < decimalsOf(source) && `${exact} <> ROUND(${exact}, ${decimals})`,
    losesDigits && `${exact} <> ROUND(${exact}, ${digits - 1} - FLOOR(LOG10(ABS(NULLIF(${exact}, 0)))))`,
  ];
}

/** How many digits a type keeps after the point. */
function decimalsOf({ family, modifiers }: DataType): number {
  if (family === "integer" || family === "year") return 0;
  return (family === "decimal" || family === "float" ? modifiers[1] : undefined) ?? Number.POSITIVE_INFINITY;
}

/** A short number gains a century, and a date loses its day. */
function asYear({ value, source }: Conversion): Condition[] {
  return [source.family !== "year" && `CONCAT(${value}) NOT REGEXP '^[0-9]{4}([.]0*)?$'`];
}

/** Fractions of a second, the time of day or the date are dropped, and a time alone gains today's date. */
function asTime({ value, source, target }: Conversion): Condition[] {
  const isClock = source.family === "time" || source.family === "moment";
  const isTemporal = isClock || source.family === "date";
  if (isTemporal && (source.family === "time") !== (target.family === "time"))
    return [`${value} IS NOT NULL`];
  if (source.family === "date") return [];
  if (target.family === "date") return [`CAST(${value} AS DATETIME(6)) <> CAST(${value} AS DATE)`];

  const had = isClock ? (source.modifiers[0] ?? 0) : 6;
  const [kept = 0] = target.modifiers;
  return [
    target.family === "time" && !isClock && `CONCAT(${value}) NOT REGEXP ${TIME_OF_DAY}`,
    kept < had && `MICROSECOND(${value}) % ${10 ** (6 - kept)} <> 0`,
  ];
}

/** Trailing spaces go: those beyond the limit, and all of a char's. A binary is padded, and a float has six digits. */
function asString({ value, source, target }: Conversion): Condition[] {
  const [length = 0] = target.modifiers;
  const hasSpaces = isString(source) && source.name !== "char";
  const had = source.name.endsWith("char") ? (source.modifiers[0] ?? 0) : Number.POSITIVE_INFINITY;
  const limit = byteLimitOf(target);
  const isLarge = /text|blob/.test(target.name);
  return [
    source.name === "float" && `ABS(${value} - CONCAT(${value})) > ABS(${value}) * 6e-8`,
    target.name === "binary" && `LENGTH(${value}) <> ${length}`,
    target.name === "char" && hasSpaces && `${value} LIKE '% '`,
    target.name === "varchar" && hasSpaces && length < had && `CHAR_LENGTH(${value}) > ${length}`,
    isLarge && !isNumber(source) && limit < byteLimitOf(source) && `LENGTH(${value}) > ${limit}`,
  ];
}

function byteLimitOf({ name, modifiers: [length] }: DataType): number {
  if (length !== undefined) return name.endsWith("char") ? 4 * length : length;
  const [, size = "long"] = /^(tiny|medium|)(?:text|blob)$/.exec(name) ?? [];
  return BYTE_LIMITS[size] ?? Number.POSITIVE_INFINITY;
}

/** A number that is no member is read as a member's position, and a member in another case is respelt. */
function asChoice({ value, source, target }: Conversion): Condition[] {
  const members = new Set(target.members);
  if (source.name === target.name && source.members.every((member) => members.has(member))) return [];
  const isNoMember = `CAST(CONVERT(${value} USING utf8mb4) AS BINARY) NOT IN (${target.members.join(", ")})`;
  return [target.name === "set" ? `(${isNoMember} AND CONCAT(${value}) REGEXP ${NUMERAL})` : isNoMember];
}
