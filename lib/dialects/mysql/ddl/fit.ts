import { quoteName, quoteText } from "../quote";
import { isCounted, referenceSystemOf } from "./column";
import { isNumber, typeOf } from "./data-type";
import { misfitsOf } from "./misfit";
import type { Column, Table } from "./objects";
import type { Step } from "./step";

/** Room for any number as text. */
const LONGEST_NUMERAL = 67;

/** Statements that fail if a column's change would alter one of its values. `table` is as it stands. */
export function checkFit(table: Table, from: Column, to: Column): Step[] {
  if (to.generated) return [];
  const value = quoteName(from.bareName);
  const changed = from.type === to.type ? [] : misfitsOf({ value, source: typeOf(from), target: typeOf(to) });
  // The server makes up a value for these rather than fail.
  const fillsNulls = from.nullable && !to.nullable && (to.type.startsWith("timestamp") || isCounted(to));
  // The server would refuse these too, but only once the spatial index is gone.
  const system = referenceSystemOf(to);
  const strays = system && system !== referenceSystemOf(from) ? [`ST_SRID(${value}) <> ${system}`] : [];
  const condition = [...changed, ...strays, ...(fillsNulls ? [`${value} IS NULL`] : [])].join(" OR ");
  if (!condition) return [];

  // SIGNAL cannot be made conditional outside a stored program. The server rejects this text as a value
  // for sql_mode, and quotes it up to its first comma.
  const message = quoteText(`A value of ${to.name} does not fit ${to.type}`.replaceAll(",", " "));
  const rows = quoteName(table.bareName) + (table.versioned ? " FOR SYSTEM_TIME ALL" : "");
  const found = `EXISTS (SELECT 1 FROM ${rows} WHERE ${condition})`;
  return [
    { sql: `SET @signalbox_misfit = ${found}`, object: to.id },
    { sql: `SET SESSION sql_mode = IF(@signalbox_misfit, ${message}, @@SESSION.sql_mode)`, object: to.id },
  ];
}

/** Between an enum and a number the server converts positions, not values, unless it goes by way of text. */
export function detourThroughText(from: Column, to: Column): string | undefined {
  const types = [typeOf(from), typeOf(to)];
  if (to.generated || !types.some(isNumber) || !types.some(({ family }) => family === "choice"))
    return undefined;
  const nullability = from.nullable ? "NULL" : "NOT NULL";
  return `MODIFY COLUMN ${quoteName(from.bareName)} varchar(${LONGEST_NUMERAL}) ${nullability}`;
}
