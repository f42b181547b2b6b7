import { expect, test } from "vitest";
import { dialects } from "../dialects";
import { phrasesOf } from "./phrase";
import { rowWrites } from "./row-writes";
import { readAlterTable } from "./table-ddl";
import { columnAdded, columnAltered, columnDropped, columnRenamed, columnsDeclared } from "./table-parts";

const read = (dialect, sql) => phrasesOf(sql, dialects[dialect].lexerRules)[0];
const action = (dialect, sql) => readAlterTable(read(dialect, `ALTER TABLE t ${sql}`)).actions[0];

test.each(["key", "index", "period", "system", "partition", "exclude", "spatial", "fulltext"])(
  "on PostgreSQL, a column may be called %s",
  (name) => {
    for (const written of [name, `COLUMN ${name}`]) {
      const of = (sql) => action("postgres", sql);
      expect(columnAdded(of(`ADD ${written} varchar(20) NOT NULL`))).toMatchObject({ name });
      expect(columnAdded(of(`ADD ${written} int CHECK (true)`))).toMatchObject({ name });
      expect(columnAltered(of(`ALTER ${written} SET NOT NULL`))).toMatchObject({ name });
      expect(columnRenamed(of(`RENAME ${written} TO b`))).toEqual({ from: name, to: "b" });
      expect(columnDropped(of(`DROP ${written} CASCADE`))).toEqual({ name });
    }
    expect(columnsDeclared(read("postgres", `CREATE TABLE t (${name} int)`))).toMatchObject([{ name }]);
  },
);

test.each([
  ["mysql", "ADD KEY (a)"],
  ["mysql", "ADD INDEX IF NOT EXISTS by_a (a(10))"],
  ["mysql", "ADD KEY by_a USING BTREE (a)"],
  ["mysql", "ADD FULLTEXT KEY `words` (a)"],
  ["mysql", "ADD PARTITION PARTITIONS 2"],
  ["mysql", "ADD PERIOD FOR valid (a, b)"],
  ["mysql", "RENAME KEY a TO b"],
  ["mysql", "DROP KEY a"],
  ["mysql", "DROP PRIMARY KEY"],
  ["mysql", "DROP PARTITION one"],
  ["postgres", "ADD EXCLUDE USING gist (a WITH &&)"],
  ["postgres", "RENAME CONSTRAINT a TO b"],
  ["postgres", "RENAME TO b"],
])("on %s, %s is of no column", (dialect, sql) => {
  const found = [columnAdded, columnRenamed, columnDropped].map((find) => find(action(dialect, sql)));
  expect(found).toEqual([undefined, undefined, undefined]);
});

test.each([
  ["mysql", "DELETE o FROM drafts d JOIN orders o ON o.id = d.id", "DELETE orders"],
  ["mysql", "DELETE QUICK d.*, orders FROM drafts AS d, orders", "DELETE drafts, DELETE orders"],
  ["mysql", "DELETE FROM o USING shop.orders o JOIN drafts USING (id)", "DELETE orders"],
  ["mysql", "DELETE FROM orders ORDER BY a, b LIMIT 1", "DELETE orders"],
  ["mysql", "UPDATE drafts d JOIN orders o USING (id) SET o.a = 1, o.b = d.b", "UPDATE orders"],
  ["mysql", "UPDATE drafts, orders SET a = 1", "UPDATE drafts, UPDATE orders"],
  ["postgres", "DELETE FROM ONLY orders o USING drafts d, users WHERE true", "DELETE orders"],
  ["postgres", "WITH gone AS (DELETE FROM orders) SELECT a, b FROM drafts", "DELETE orders"],
  ["postgres", "UPDATE orders SET a = 1 FROM drafts, users", "UPDATE orders"],
  ["postgres", "COPY orders (a) FROM stdin", "INSERT orders"],
  ["postgres", "COPY (SELECT * FROM orders) TO stdout", ""],
])("on %s, %s writes: %s", (dialect, sql, expected) => {
  const writes = rowWrites(read(dialect, sql)).map(({ verb, table }) => `${verb} ${table.bare}`);
  expect(writes.join(", ")).toBe(expected);
});
