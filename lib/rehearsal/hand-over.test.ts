import { describe, expect, test } from "vitest";
import { dialects } from "@/lib/dialects/dialects";
import { createProject, sharedScratch } from "@/lib/testing/projects";
import { createUsers } from "@/lib/testing/rails";

const FIRST = `
  CREATE SCHEMA sales;
  CREATE TYPE mood AS ENUM ('calm');
  CREATE DOMAIN price AS int;
  CREATE TABLE sales.orders (id serial PRIMARY KEY, number int GENERATED ALWAYS AS IDENTITY, total price);
  CREATE SEQUENCE tickets;
  CREATE VIEW totals AS SELECT total FROM sales.orders;
  CREATE FUNCTION one() RETURNS int LANGUAGE sql AS 'SELECT 1';
  CREATE STATISTICS sales.pairs ON id, total FROM sales.orders;
  GRANT SELECT (total) ON sales.orders TO pg_monitor;
  ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO pg_monitor;`;

const SECOND = `
  CREATE TABLE notes (id int);
  CREATE TABLE sales.refunds (id int);
  ALTER TYPE mood ADD VALUE 'glad';
  ALTER DOMAIN price SET DEFAULT 0;
  ALTER TABLE sales.orders ADD note text;
  ALTER SEQUENCE tickets INCREMENT 2;
  DROP VIEW totals;
  DROP FUNCTION one();
  DROP STATISTICS sales.pairs;`;

/** Its target acts as an ordinary role that owns the database. */
async function createOwned(migrations, more) {
  const project = await createProject("postgres", { migrations, ...more });
  const { name, url, execute } = project.targets.test;
  const role = dialects.postgres.quoteName(`Owner of ${name}`);
  await execute(`CREATE ROLE ${role}`, `ALTER DATABASE ${name} OWNER TO ${role}`);
  project.config.databases.app.targets.test = { url, after_connect: `SET ROLE ${role};` };
  project.saveConfig();
  return project;
}

async function applyRehearsed(project) {
  const { out, err, code } = await project.signalbox("apply app@test --yes --accept all --json");
  expect(code, err).toBe(0);
  expect(JSON.parse(out)).toMatchObject({ rehearsed: true, verified: true });
}

describe.each([
  ["a named", sharedScratch("postgres")],
  ["a private", {}],
])("a target that takes on its owner's role, with %s scratch server", (_, scratch) => {
  test("has its migrations rehearsed and replayed as that role", async () => {
    const project = await createOwned({ "1_first.sql": FIRST }, { scratch });
    await applyRehearsed(project);
    project.write("db/migrate/2_second.sql", SECOND);
    await applyRehearsed(project);
    expect(await project.signalbox("drift app@test --check")).toMatchObject({ code: 0 });
  });
});

describe("a target that takes on its owner's role", () => {
  const scratch = sharedScratch("postgres");

  test("is not given what another role owns", async () => {
    const project = await createOwned({ "1_age.sql": "ALTER TABLE theirs ADD age int;" }, { scratch });
    await project.targets.test.execute("CREATE TABLE theirs (id int)");
    const { out } = await project.signalbox("export app@test --out out");
    expect(out).toMatch(/Not rehearsed.*must be owner of table theirs/);
  });

  test("has Rails migrations recorded, and a schema.rb built", async () => {
    const project = await createOwned(createUsers, { scratch });
    await applyRehearsed(project);
    project.write("schema.rb", "ActiveRecord::Schema.define(version: 1) { create_table :notes }");
    const { out, err } = await project.signalbox("diff app@test schema.rb --format sql");
    expect(out, err).toContain("CREATE TABLE public.notes");
  });
});
