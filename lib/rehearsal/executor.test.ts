import { describe, expect, test } from "vitest";
import { dialects } from "@/lib/dialects/dialects";
import { createDatabase } from "@/lib/testing/databases";
import { DIALECTS, IS_MARIADB, lacks } from "@/lib/testing/programs";
import { executeSteps } from "./executor";

const insert = (id) => `INSERT INTO numbers VALUES (${id})`;

async function attempt(
  dialect,
  transaction,
  statements,
  table = "CREATE TABLE numbers (id int PRIMARY KEY)",
) {
  const database = await createDatabase(dialect);
  await database.execute(table);
  const step = {
    version: "1",
    name: "",
    file: "",
    transaction,
    statements: statements.map((sql) => ({ sql })),
  };
  const failure = await database.pool.pin((session) =>
    executeSteps({ session, dialect: dialects[dialect] }, [step]),
  );
  const rows = await database.query("SELECT id FROM numbers ORDER BY id");
  return { ...failure, stayed: rows.map(({ id }) => id) };
}

describe.each(DIALECTS)("what a failure reports is what stays, on %s", (dialect) => {
  test("in a transaction", async () => {
    const outcome = await attempt(dialect, true, [insert(1), insert(1)]);
    expect(outcome).toMatchObject({ statement: 1, kept: 0, rest: "undone", stayed: [] });
  });

  test("with transactions of the migration's own", async () => {
    const outcome = await attempt(dialect, false, [
      insert(1),
      "BEGIN",
      insert(2),
      "COMMIT",
      "BEGIN",
      insert(3),
      insert(1),
    ]);
    expect(outcome).toMatchObject({ statement: 6, kept: 4, rest: "undone", stayed: [1, 2] });
  });

  test("when the connection is lost outside a transaction", async () => {
    const quit =
      dialect === "postgres" ? "SELECT pg_terminate_backend(pg_backend_pid())" : "KILL CONNECTION_ID()";
    expect(await attempt(dialect, false, [insert(1), quit])).toMatchObject({
      kept: 1,
      // MySQL still answers that the statement was stopped, before it hangs up.
      rest: dialect === "mysql" && !IS_MARIADB ? "undone" : "unknown",
      stayed: [1],
    });
  });
});

test("a deferred constraint fails at the commit", async () => {
  const table = "CREATE TABLE numbers (id int UNIQUE DEFERRABLE INITIALLY DEFERRED)";
  expect(await attempt("postgres", true, [insert(1), insert(1)], table)).toMatchObject({
    atCommit: true,
    kept: 0,
    stayed: [],
  });
});

describe.skipIf(lacks("mysql"))("MySQL", () => {
  test("commits before DDL, even DDL that fails", async () => {
    const outcome = await attempt("mysql", false, ["BEGIN", insert(1), "DROP TABLE nowhere"]);
    expect(outcome).toMatchObject({ kept: 2, stayed: [1] });
  });

  test("cannot take back a write to a table without transactions", async () => {
    const outcome = await attempt(
      "mysql",
      true,
      [insert(1), insert(1)],
      "CREATE TABLE numbers (id int PRIMARY KEY) ENGINE=MyISAM",
    );
    expect(outcome).toMatchObject({ rest: "not-all-undone", stayed: [1] });
  });
});
