import { expect, test } from "vitest";
import { describeChange } from "./comparison-report";

const altered = (before, after) =>
  describeChange({ action: "alter", kind: "table", name: "a", before, after });

test("a table that gains a grant shows the grant alone", () => {
  const table = "CREATE TABLE a (\n  id int\n)";
  expect(altered(table, `${table};\nGRANT SELECT ON a TO b`)).toEqual([
    "~ table a",
    "    + GRANT SELECT ON a TO b;",
  ]);
});

test("a definition of one statement is shown as it is", () => {
  expect(altered("id int", "id bigint")).toEqual(["~ table a", "    - id int", "    + id bigint"]);
});
