import { expect, test } from "vitest";
import { drizzleJournal, must, namesIn, statusOf, tablesIn } from "@/lib/testing/formats";
import { createProject, sharedScratch } from "@/lib/testing/projects";

const projectWith = (migrations, database = {}) =>
  createProject("postgres", { migrations, database, scratch: sharedScratch("postgres") });
const dbmateFile = (table) =>
  `-- migrate:up\nCREATE TABLE ${table} (id int);\n-- migrate:down\nDROP TABLE ${table};`;

test("dbmate's last migration is the last by name, and a new one takes no number twice", async () => {
  const project = await projectWith({ "9_nine.sql": dbmateFile("nine"), "10_ten.sql": dbmateFile("ten") });
  await must(project, "apply app@test --yes");
  await must(project, "rollback app@test --yes --accept all");
  expect(await tablesIn(project.targets.test)).toEqual(["ten"]);
  expect((await must(project, "new app more")).out).toContain("11_more.sql");
});

test("a table's name with a schema in it never makes a second history", async () => {
  const project = await projectWith({ "1_a.sql": dbmateFile("a") }, { history_table: "meta.versions" });
  expect((await project.signalbox("apply app@test --yes")).err).toContain(
    "Give the schema as history_schema",
  );
});

test("what stands before a file's own BEGIN is undone with the rest", async () => {
  const project = await projectWith({
    "1_a.up.sql":
      "CREATE TABLE early (id int); BEGIN; ALTER TABLE kept ADD CHECK (id > 1); COMMIT; SELECT 1;",
  });
  await project.targets.test.execute("CREATE TABLE kept (id int); INSERT INTO kept VALUES (1)");
  await must(project, "export app@test --out out");
  expect((await project.runFile("test", "out/upgrade.sql")).err).toContain("is violated by some row");
  expect(await tablesIn(project.targets.test)).toEqual(["kept"]);
});

test("a plan for a database that has tables but no history says so", async () => {
  const project = await projectWith({ "V1__a.sql": "CREATE TABLE IF NOT EXISTS a (id int);" });
  await project.targets.test.execute("CREATE TABLE a (id int)");
  expect((await must(project, "plan app@test")).out).toContain("has no history, but it has public.a");
});

test("the way out of golang-migrate's dirty -1 works as it is printed", async () => {
  const project = await projectWith({ "1_a.up.sql": "SELECT 1;" });
  await project.targets.test.execute(
    "CREATE TABLE schema_migrations (version bigint, dirty boolean); INSERT INTO schema_migrations VALUES (-1, true)",
  );
  const [{ wayOut }] = (await statusOf(project)).concerns;
  for (const [, command] of wayOut.matchAll(/signalbox (.*)/g)) await must(project, `${command} --yes`);
  const { concerns, pending } = await statusOf(project);
  expect([concerns, namesIn(pending)]).toEqual([[], ["a"]]);
});

test("goose's default does not stand in for a variable of the project's .env", async () => {
  const project = await projectWith({
    "1_a.sql": `-- +goose Up\n-- +goose ENVSUB ON\nSELECT '\${REGION:-eu}';`,
  });
  project.write(".env", "REGION=us");
  expect((await project.signalbox("plan app@test")).err).toContain("which signalbox.yml does not list");
});

test("the commented file of drizzle-kit pull is named as that", async () => {
  const project = await projectWith({
    "0000_a.sql":
      "-- Pulled\n/*\nCREATE TABLE a (id int);\n--> statement-breakpoint\nCREATE TABLE b (id int);\n*/",
    "meta/_journal.json": drizzleJournal([["0000_a", 1]]),
  });
  expect((await project.signalbox("plan app@test")).err).toContain("0000_a.sql is commented out");
});
