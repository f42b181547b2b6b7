export function insertedRow<Row>([row]: readonly Row[]): Row {
  if (!row) throw new Error("The store returned no row for an insert.");
  return row;
}
