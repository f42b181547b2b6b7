import { expect, test } from "vitest";
import { dialects } from "@/lib/dialects/dialects";
import { hazardRules } from "@/lib/dialects/hazards/rules";
import { Lineage } from "@/lib/dialects/reading/lineage";
import { findHazards } from "./find-hazards";

const orders = { name: "public.orders", bareName: "orders", sqlName: "public.orders", holdsRows: true };

function hazardsOf(sql, dialect = "postgres") {
  const statements = dialects[dialect]
    .split({ sql, file: "" })
    .map((each) => ({ ...each, role: "migration" }));
  return findHazards(dialects[dialect], [{ version: "1", statements }], new Lineage([orders]));
}

/** For each rule: SQL that raises it, and SQL much like it that does not. */
const CASES = {
  "drop-schema": ["DROP SCHEMA archive CASCADE", "COMMENT ON SCHEMA archive IS 'DROP SCHEMA archive'"],
  "drop-table": ['DROP TABLE IF EXISTS "orders"', "CREATE TABLE draft (id int); DROP TABLE draft"],
  "drop-column": [
    "ALTER TABLE orders ADD a int, DROP note",
    "ALTER TABLE orders ALTER note DROP DEFAULT, DROP CONSTRAINT c",
  ],
  "drop-partition": ["ALTER TABLE orders DROP PARTITION old", "ALTER TABLE orders DETACH PARTITION old"],
  "drop-cascade": ["DROP TYPE state CASCADE", "DROP TYPE state"],
  truncate: ["TRUNCATE ONLY public.orders", "GRANT TRUNCATE ON orders TO clerk"],
  "delete-rows": [
    "WITH gone AS (DELETE FROM orders RETURNING id) SELECT 1",
    "ALTER TABLE orders ADD FOREIGN KEY (id) REFERENCES orders ON DELETE CASCADE",
  ],
  "update-rows": ["UPDATE orders SET note = ''", "SELECT * FROM orders FOR UPDATE"],
  "change-column-type": [
    "ALTER TABLE orders ALTER id TYPE bigint",
    "ALTER TABLE orders ALTER type SET NOT NULL",
  ],
};

test.each(hazardRules.map(({ name }) => name))("%s fires where it should, and only there", (name) => {
  const [unsafe, safe] = CASES[name];
  expect(hazardsOf(unsafe).map(({ rule }) => rule)).toEqual([name]);
  expect(hazardsOf(safe)).toEqual([]);
});

test.each([
  ["under a new name", "ALTER TABLE orders RENAME TO old; DROP TABLE old"],
  ["after its rows were copied in", "CREATE TABLE old AS SELECT * FROM orders; DROP TABLE old"],
  ["inside a block", "DO $$ BEGIN IF true THEN DROP TABLE orders; END IF; END $$"],
  ["by dynamic SQL", "DO $$ BEGIN EXECUTE format('DROP TABLE %I', 'orders'); END $$"],
])("a table is followed when it is dropped %s", (_, sql) => {
  expect(hazardsOf(sql)).toMatchObject([{ rule: "drop-table", severity: "danger" }]);
});

test("a hazard names its table and its line, also in MySQL's executable comments", () => {
  expect(hazardsOf("SELECT 1;\n\n/*!50100 DROP TABLE `orders` */", "mysql")).toMatchObject([
    { table: "public.orders", line: 3, statement: 1 },
  ]);
});
