import { namesIn, withoutQuoted } from "../introspect/syntax";
import { quoteName } from "../quote";
import { declareColumn } from "./column";
import type { Column, Table } from "./objects";
import type { Step } from "./step";
import { timestampNeeds } from "./timestamps";
import { isAdded, type Transition } from "./transition";

const VOLATILE = /^(?:NOT NULL )?DEFAULT \(.*\b(?:uuid|uuid_short|rand|random_bytes|sysdate)\(/s;

/**
 * MySQL refuses to add a column whose default would come out differently on a replica. Such a column is added
 * empty and filled by an UPDATE, unless that could go wrong: then the refusal is the lesser harm.
 */
export function isFilledLater(column: Column, transition: Transition): boolean {
  if (transition.flavour === "MariaDB" || !isAdded(column, transition)) return false;
  if (!VOLATILE.test(withoutQuoted(column.attributes))) return false;
  return !mayFireTrigger(column.parent, transition) && !isNeededAtOnce(column, transition);
}

function mayFireTrigger(table: string, { from, hidesTriggers }: Transition): boolean {
  return (
    hidesTriggers ||
    from.partsOf(table).some((part) => part.form === "program" && part.moment?.endsWith("UPDATE"))
  );
}

/** Another column's default would take the NULL for good, and a primary key would refuse it. */
function isNeededAtOnce({ id, parent, bareName }: Column, { to }: Transition): boolean {
  return to
    .partsOf(parent)
    .filter((part) => part.kind === "primary key" || (part.form === "column" && !part.generated))
    .some((part) => part.id !== id && namesIn(part.definition).includes(bareName));
}

export function asEmpty(column: Column): Column {
  return { ...column, attributes: "NULL" };
}

/** `columns` are all of the table's, as they are wanted. */
export function fillColumns(table: Table, columns: readonly Column[], transition: Transition): Step[] {
  const late = columns.filter((column) => isFilledLater(column, transition));
  if (late.length === 0) return [];
  const name = quoteName(table.bareName);
  const modify = (changed: readonly Column[]) =>
    `ALTER TABLE ${name} ${changed.map((column) => `MODIFY COLUMN ${declareColumn(column, table.collation)}`).join(", ")}`;
  const required = late.filter(({ nullable }) => !nullable);
  // A column that is set to itself is spared its ON UPDATE.
  const stamps = columns.filter(({ attributes }) => withoutQuoted(attributes).includes(" ON UPDATE "));
  const values = [
    ...late.map(({ bareName }) => `${quoteName(bareName)} = DEFAULT`),
    ...stamps.map(({ bareName }) => `${quoteName(bareName)} = ${quoteName(bareName)}`),
  ];
  const statements = [
    modify(late.map((column) => ({ ...column, attributes: column.attributes.replace(/^NOT NULL/, "NULL") }))),
    `UPDATE ${name} SET ${values.join(", ")}`,
    ...(required.length > 0 ? [modify(required)] : []),
  ];
  return statements.map((sql) => ({ sql, object: table.id, needs: timestampNeeds(columns) }));
}
