import { withoutQuoted } from "../introspect/syntax";
import { quoteName } from "../quote";
import { declareColumn } from "./column";
import type { Column, Table } from "./objects";
import type { Step } from "./step";
import { timestampNeeds } from "./timestamps";
import { isAdded, type Transition } from "./transition";

const VOLATILE = /^(?:NOT NULL )?DEFAULT \(.*\b(?:uuid|uuid_short|rand|random_bytes|sysdate)\(/s;

/**
 * MySQL refuses to add a column whose default would come out differently on a replica. Such a column is added
 * empty and filled by an UPDATE, unless that would fire a trigger: then the refusal is the lesser harm.
 */
export function isFilledLater(column: Column, transition: Transition): boolean {
  if (transition.flavour === "MariaDB" || !isAdded(column, transition)) return false;
  const hasTrigger = transition.from
    .partsOf(column.parent)
    .some((part) => part.form === "program" && part.moment?.endsWith("UPDATE"));
  return !hasTrigger && VOLATILE.test(withoutQuoted(column.attributes));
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
