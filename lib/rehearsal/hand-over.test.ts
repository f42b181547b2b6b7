import { describe, expect, onTestFinished, test } from "vitest";
import { revealUrl } from "@/lib/config/address";
import { Secret } from "@/lib/core/secret";
import { dialects } from "@/lib/dialects/dialects";
import { postgresRecipe } from "@/lib/embedded/postgres-recipe";
import { startTemporaryServer } from "@/lib/embedded/temporary-server";
import { administer } from "@/lib/targets/administer";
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

/** A server of its own, where no other test has made the stand-ins as a superuser. */
async function scratchWithNoSuperuser() {
  const { address, release } = await startTemporaryServer(postgresRecipe({ durable: false }));
  onTestFinished(release);
  await administer(dialects.postgres, { name: "scratch", address }, (session) =>
    session.execute("CREATE ROLE rehearser LOGIN CREATEDB CREATEROLE PASSWORD 'Rehearser-1'"),
  );
  return { postgres: revealUrl({ ...address, user: "rehearser", password: new Secret("Rehearser-1") }) };
}

describe.each([
  ["a named scratch server", () => sharedScratch("postgres")],
  ["a named scratch server and no superuser", scratchWithNoSuperuser],
  ["a private scratch server", () => ({})],
])("a target that takes on its owner's role, with %s", (_, findScratch) => {
  test("has its migrations rehearsed and replayed as that role", async () => {
    const scratch = await findScratch();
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
