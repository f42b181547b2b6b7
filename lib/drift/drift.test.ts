import { randomBytes } from "node:crypto";
import { describe, expect, test } from "vitest";
import { dialects } from "@/lib/dialects/dialects";
import { sqlSource } from "@/lib/sources/sql/source";
import { testOn } from "@/lib/testing/engines";
import { DIALECTS, lacks } from "@/lib/testing/programs";
import { createProject, sharedScratch } from "@/lib/testing/projects";

async function driftOf(project, environment = "test") {
  const { out, err, code } = await project.signalbox(`drift app@${environment} --json --check`);
  if (!out) return { code, err };
  const { changes, reference, notes } = JSON.parse(out);
  return { code, reference, notes, changes: changes.map(({ action, kind }) => `${action} ${kind}`) };
}

const clean = { code: 0, changes: [] };

const ROUTINE = {
  postgres: "CREATE FUNCTION one() RETURNS int LANGUAGE sql AS $$ SELECT 1 -- always\n$$;",
  mysql:
    "CREATE PROCEDURE one() BEGIN\n  -- The client drops this.\n  SELECT /* and this */ 1; # and this\nEND;",
};

describe.each(DIALECTS)("drift on %s", (dialect) => {
  const onMysql = testOn("mysql", dialect);
  const scratch = sharedScratch(dialect);
  const users = {
    "1_users.sql": "CREATE TABLE users (id int PRIMARY KEY, kind varchar(9) CHECK (kind IN ('a', 'b')));",
  };
  const addColumn = (version, name) => ({
    [`${version}_${name}.sql`]: `ALTER TABLE users ADD ${name} int;`,
    [`${version}_${name}.down.sql`]: `ALTER TABLE users DROP ${name};`,
  });
  const write = (project, files) => {
    for (const [name, sql] of Object.entries(files)) project.write(`db/migrate/${name}`, sql);
  };

  test("there is none after a run, a bundle or a load, whatever is pending", async () => {
    const migrations = { ...users, "2_routine.sql": ROUTINE[dialect], ...addColumn(3, "later") };
    const environments = ["run", "bundle", "load"];
    const project = await createProject(dialect, { migrations, scratch, environments });
    await project.signalbox("apply app@run --yes --to 2 --out out");
    await project.runFile("bundle", "out/upgrade.sql");
    await project.signalbox("dump app@run --out dump.sql");
    await project.signalbox("load app@load --file dump.sql");

    for (const environment of environments) {
      expect(await driftOf(project, environment)).toMatchObject({
        ...clean,
        reference: { kind: "migrations", count: 2 },
      });
    }
  });

  test("a change by hand shows, its SQL undoes it, and no store is made", async () => {
    const project = await createProject(dialect, { migrations: users, scratch });
    await project.signalbox("apply app@test --yes");
    await project.targets.test.execute("CREATE INDEX hotfix ON users (kind)");
    expect(await driftOf(project)).toMatchObject({ code: 3, changes: ["add index"] });

    const { out } = await project.signalbox("drift app@test --format sql", { SIGNALBOX_STORE_URL: "" });
    expect(project.has(".signalbox")).toBe(false);
    project.write("undo.sql", out);
    await project.runFile("test", "undo.sql");
    expect(await driftOf(project)).toMatchObject(clean);
  });

  onMysql("migrations that ran out of order cause none", async () => {
    const project = await createProject(dialect, { migrations: { ...users, ...addColumn(3, "c") }, scratch });
    await project.signalbox("apply app@test --yes");
    write(project, addColumn(2, "b"));
    await project.signalbox("apply app@test --yes");
    expect(await driftOf(project)).toMatchObject(clean);
  });

  onMysql("an accepted baseline follows later migrations, up and down, until it is forgotten", async () => {
    const project = await createProject(dialect, { migrations: { ...users, ...addColumn(2, "b") }, scratch });
    await project.signalbox("apply app@test --yes");
    await project.targets.test.execute("CREATE TABLE by_hand (id int)");
    await project.signalbox("drift app@test --accept-baseline");
    expect(await driftOf(project)).toMatchObject({ ...clean, reference: { kind: "baseline", since: 0 } });

    await project.signalbox("export app@test --rollback --out out");
    await project.runFile("test", "out/rollback.sql");
    expect(await driftOf(project)).toMatchObject({ ...clean, reference: { kind: "baseline", since: 1 } });

    await project.targets.test.execute("DROP TABLE by_hand", "CREATE VIEW other AS SELECT 1 AS one");
    expect(await driftOf(project)).toMatchObject({ code: 3, changes: ["drop table", "add view"] });
    await project.signalbox("drift app@test --forget-baseline");
    expect(await driftOf(project)).toMatchObject({ code: 3, changes: ["add view"] });
  });

  onMysql(
    "a history that cannot be replayed falls back on a verified run, which hides no later drift",
    async () => {
      const project = await createProject(dialect, { migrations: addColumn(2, "b"), scratch });
      await project.targets.test.execute("CREATE TABLE users (id int)");
      await project.signalbox("apply app@test --yes");
      expect(await driftOf(project)).toMatchObject({
        ...clean,
        reference: { kind: "run", run: 1 },
        notes: [expect.stringMatching(/cannot be replayed: 2_b failed/)],
      });

      await project.targets.test.execute("CREATE INDEX hotfix ON users (id)");
      write(project, addColumn(3, "c"));
      await project.signalbox("apply app@test --yes");
      expect(await driftOf(project)).toMatchObject({
        code: 3,
        changes: ["add index"],
        reference: { run: 1, since: 1 },
      });
    },
  );

  test("with no file and no baseline, or during a migration, it gives no answer rather than a wrong one", async () => {
    const project = await createProject(dialect, { migrations: users, scratch });
    await project.signalbox("export app@test --out out");
    await project.runFile("test", "out/upgrade.sql");
    await project.targets.test.pool.pin(async (session) => {
      await session.execute(`SELECT ${dialects[dialect].lock.take(sqlSource.lockOf())}`);
      expect(await driftOf(project)).toEqual({
        code: 4,
        err: expect.stringContaining("A migration is running"),
      });
    });
    project.remove("db/migrate/1_users.sql");
    expect(await driftOf(project)).toEqual({
      code: 4,
      err: expect.stringMatching(/no file for 1_users.*--accept-baseline/s),
    });
  });

  onMysql(
    "a database with no migrations is held against its baseline, without the names to ignore",
    async () => {
      const database = { migrations: [], drift: { ignore: "tmp_*" } };
      const project = await createProject(dialect, { scratch, database });
      await project.targets.test.execute("CREATE TABLE users (id int)");
      await project.signalbox("drift app@test --accept-baseline");
      await project.targets.test.execute("CREATE TABLE tmp_import (id int)");
      expect(await driftOf(project)).toMatchObject(clean);
      await project.targets.test.execute("DROP TABLE users");
      expect(await driftOf(project)).toMatchObject({ code: 3, changes: ["drop table"] });
    },
  );
});

test.skipIf(lacks("psql"))(
  "it does not matter which role ran the migrations, but a grant by hand does",
  async () => {
    const role = `app_${randomBytes(4).toString("hex")}`;
    const migrations = {
      "1_users.sql": `ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO PUBLIC;
      CREATE TABLE users (id serial); GRANT ALL ON users, users_id_seq TO ${role};
      CREATE TABLE log (); REVOKE DELETE ON log FROM ${role}; CREATE POLICY own ON log TO CURRENT_USER USING (true);`,
    };
    const project = await createProject("postgres", { migrations });
    const { test: database } = project.targets;
    await database.execute(
      `CREATE ROLE ${role} LOGIN PASSWORD 'plain'`,
      `ALTER DATABASE ${database.name} OWNER TO ${role}`,
    );
    project.config.databases.app.targets.test = database.url.replace(/\/\/.*@/, `//${role}:plain@`);
    project.saveConfig();
    await project.signalbox("apply app@test --yes");
    expect(await driftOf(project)).toMatchObject(clean);

    await database.execute("GRANT DELETE ON users TO PUBLIC");
    expect(await driftOf(project)).toMatchObject({ code: 3, changes: ["alter table"] });
    project.config.databases.app.drift = { ignore_grants: true };
    project.saveConfig();
    expect(await driftOf(project)).toMatchObject(clean);
  },
);

describe.skipIf(lacks("mysql"))("on MySQL it is no drift", () => {
  const scratch = sharedScratch("mysql");

  test("that the database's character set has changed since", async () => {
    const migrations = { "1_a.sql": "CREATE TABLE a (n varchar(9));" };
    const project = await createProject("mysql", { migrations, scratch });
    await project.signalbox("apply app@test --yes");
    await project.targets.test.execute("ALTER DATABASE CHARACTER SET latin2");
    expect(await driftOf(project)).toMatchObject(clean);
  });

  test("that its user may not see some objects", async () => {
    const migrations = {
      "1_a.sql": "CREATE TABLE a (n int); CREATE VIEW v AS SELECT n FROM a; CREATE PROCEDURE p() DO 1;",
    };
    const project = await createProject("mysql", { migrations, scratch });
    const { name, url, execute } = project.targets.test;
    await project.signalbox("apply app@test --yes");
    await execute(`CREATE USER ${name} IDENTIFIED BY 'plain'`, `GRANT SELECT ON * TO ${name}`);
    project.config.databases.app.targets.test = url.replace(/\/\/.*@/, `//${name}:plain@`);
    project.saveConfig();
    expect(await driftOf(project)).toMatchObject({ ...clean, reference: { kind: "migrations" } });
  });
});
