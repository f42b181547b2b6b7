import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { dialects } from "@/lib/dialects/dialects";
import { Lineage } from "@/lib/dialects/reading/lineage";
import { ruleNames } from "@/lib/dialects/rule-names";
import { executeSteps } from "@/lib/rehearsal/executor";
import { Observations } from "@/lib/rehearsal/observations";
import { readBody } from "@/lib/sources/sql/body";
import { createDatabase } from "@/lib/testing/databases";
import { DIALECTS, IS_MARIADB } from "@/lib/testing/programs";
import { findHazards } from "./find-hazards";
import { lint } from "./lint";
import { Routines } from "./routines";

const CASES = parse(readFileSync(new URL("../testing/hazard-cases.yml", import.meta.url), "utf8"));
const enabled = ruleNames();

/** The oldest servers that have each fault. */
const FAULTY = {
  postgres: { flavour: "PostgreSQL", version: "14.2" },
  mysql: { flavour: "MySQL", version: "8.0.0" },
};

async function rehearse(name, sql) {
  const dialect = dialects[name];
  const database = await createDatabase(name);
  await database.execute(...dialect.split({ sql: CASES.setup[name], file: "" }).map((each) => each.sql));
  const before = await database.pool.look((session) => dialect.schema.introspect(session));
  const { statements, wantsTransaction } = readBody(dialect, { text: sql, shownAs: "" });
  const transaction =
    wantsTransaction && !statements.some((each) => dialect.transactions.commitsBefore(each.sql));
  const steps = [{ version: "1", statements, transaction }];

  const observer = new Observations(steps);
  await database.pool.pin(async (session) => {
    await observer.start(session, dialect, before);
    expect((await executeSteps({ session, dialect, observer }, steps))?.error).toBeUndefined();
  });
  const lineage = new Lineage(dialect.schema.outline(before));
  const [step] = observer.attached();
  return {
    database,
    step,
    hazards: findHazards(
      {
        dialect,
        lineage,
        routines: new Routines(dialect.lexerRules, before.objects),
        enabled,
        server: before.server,
      },
      [step],
    ),
  };
}

function read(name, sql) {
  const dialect = dialects[name];
  const statements = dialect.split({ sql, file: "" }).map((each) => ({ ...each, role: "migration" }));
  const search = { dialect, lineage: new Lineage([]), enabled, server: FAULTY[name], isTextOnly: true };
  return { hazards: findHazards(search, [{ version: "1", statements }]) };
}

const rulesOf = ({ hazards }) => hazards.map(({ rule }) => rule);

test("every rule has its cases", () => {
  const withCases = new Set(Object.keys({ ...CASES.both, ...CASES.postgres, ...CASES.mysql }));
  const rules = Object.values(dialects).flatMap(({ hazardRules }) => hazardRules.map(({ name }) => name));
  expect(withCases).toEqual(new Set(rules));
});

describe.each(DIALECTS)("on %s", (name) => {
  test.each(Object.entries({ ...CASES.both, ...CASES[name] }))(
    "%s fires where it should, and only there",
    async (rule, [unsafe, safe, isText]) => {
      expect(rulesOf(isText ? read(name, unsafe) : await rehearse(name, unsafe))).toContain(rule);
      expect(rulesOf(await rehearse(name, safe))).not.toContain(rule);
    },
  );
});

test.each(
  [
    ["postgres", "SELECT purge()", "delete-rows"],
    [
      "postgres",
      "CREATE PROCEDURE p() LANGUAGE plpgsql AS $$ BEGIN PERFORM purge(); END $$; CALL p()",
      "delete-rows",
    ],
    ["postgres", "ALTER TABLE orders ADD a int; UPDATE orders SET a = 1 WHERE user_id = 1", "blocking-scan"],
    [
      "postgres",
      "INSERT INTO logs VALUES (1); INSERT INTO logs VALUES (1); INSERT INTO logs VALUES (length(widen()::text) + 1)",
      "table-rewrite",
    ],
    ["mysql", "CALL purge_all", "delete-rows"],
    ...(IS_MARIADB
      ? [["mysql", "SET STATEMENT max_statement_time = 60 FOR DELETE FROM orders", "delete-rows"]]
      : []),
    ["mysql", "LOCK TABLES orders WRITE; ALTER TABLE orders DROP note; UNLOCK TABLES", "drop-column"],
  ].filter(([name]) => DIALECTS.includes(name)),
)("on %s, %s raises %s", async (name, sql, rule) => {
  expect(rulesOf(await rehearse(name, sql))).toContain(rule);
});

test.skipIf(!DIALECTS.includes("mysql"))(
  "REFERENCES on a column is a hazard just where it makes no key",
  async () => {
    const sql = "CREATE TABLE a (b int REFERENCES users (id))";
    const { hazards, database } = await rehearse("mysql", sql);
    const keys = await database.query(
      "SELECT 1 FROM information_schema.referential_constraints WHERE constraint_schema = DATABASE() AND table_name = 'a'",
    );
    expect(rulesOf({ hazards }).includes("ignored-reference")).toBe(keys.length === 0);
  },
);

test("a rehearsal notes each lock, and how far into the transaction it is held", async () => {
  const { step } = await rehearse(
    "postgres",
    "ALTER TABLE users ADD a int; SELECT 1; CREATE INDEX ON orders (note)",
  );
  expect(step.statements[0].observed).toMatchObject({
    took: [{ table: "public.users", mode: "ACCESS EXCLUSIVE", blocks: "reads and writes" }],
    work: [],
    heldFor: 2,
  });
  expect(step.statements[2].observed.work).toEqual([{ table: "public.orders", did: "indexed" }]);
});

test.each([
  ["under a new name", "ALTER TABLE orders RENAME TO old; DROP TABLE old"],
  ["after its rows were copied in", "CREATE TABLE old AS SELECT * FROM orders; DROP TABLE old"],
  ["inside a block", "DO $$ BEGIN IF true THEN DROP TABLE orders; END IF; END $$"],
  ["by dynamic SQL", "DO $$ BEGIN EXECUTE format('DROP TABLE %I', 'orders'); END $$"],
])("a table is followed when it is dropped %s", async (_, sql) => {
  expect(rulesOf(await rehearse("postgres", sql))).toContain("drop-table");
});

test("lint takes a table that it does not know for an old one, under any name", () => {
  expect(rulesOf(read("postgres", "ALTER TABLE a RENAME TO b; DROP TABLE b"))).toContain("drop-table");
});

test("a hazard names its table and its line, also in MySQL's executable comments", () => {
  const sql = "SELECT 1;\n\n/*!50100 DROP TABLE `orders` */";
  expect(lint(dialects.mysql, { sql, file: "" }, []).hazards).toMatchObject([{ table: "orders", line: 3 }]);
});
