import { randomBytes } from "node:crypto";
import { describe, expect, test } from "vitest";
import { DIALECTS, lacks } from "@/lib/testing/programs";
import { createProject, sharedScratch } from "@/lib/testing/projects";

const database = { schema: "db/structure.sql" };

describe.each(DIALECTS)("load on %s", (dialect) => {
  const scratch = sharedScratch(dialect);
  const migrations = {
    "1_users.sql": "CREATE TABLE users (id int PRIMARY KEY); CREATE VIEW ids AS SELECT id FROM users;",
  };

  test("builds the schema and the history, in an empty and unprotected target alone", async () => {
    const environments = ["development", "test", "production"];
    const project = await createProject(dialect, { migrations, scratch, database, environments });
    await project.signalbox("apply app@development --yes");
    await project.signalbox("dump app@development");

    expect(await project.signalbox("load app@test")).toMatchObject({ code: 0 });
    expect(await project.versions("test")).toEqual(["1"]);
    expect((await project.signalbox("dump app@test --out -")).out).toBe(project.read("db/structure.sql"));
    expect((await project.signalbox("diff app@test db/structure.sql --check")).code).toBe(0);

    expect(await project.signalbox("load app@test")).toMatchObject({
      code: 4,
      err: expect.stringMatching(/not empty.*users/),
    });
    expect(await project.signalbox("load app@production")).toMatchObject({
      code: 4,
      err: expect.stringContaining("approved plan"),
    });
    project.config.databases.app.targets.test = project.targets.production.url;
    project.saveConfig();
    expect((await project.signalbox("load app@test")).err).toContain(
      "leads to the database of app@production",
    );
    expect(await project.versions("production")).toEqual([]);
  });

  test("a failure names its line, and says truly what stays", async () => {
    const project = await createProject(dialect, { database });
    project.write("db/structure.sql", "CREATE TABLE a (id int);\nCREATE TABLE a (id int);");
    const { code, err } = await project.signalbox("load app@test");
    const stays = await project.targets.test.query("SELECT * FROM a").then(
      () => true,
      () => false,
    );

    expect([code, stays]).toEqual([1, dialect === "mysql"]);
    expect(err).toContain("db/structure.sql:2 failed on app@test");
    expect(err).toContain(stays ? "may stay" : "Nothing of the file stays");
  });
});

describe.skipIf(lacks("psql"))("a host that demands a schema for extensions", () => {
  const scratch = sharedScratch("postgres");
  const migrations = {
    "1_users.sql": `CREATE EXTENSION citext; CREATE EXTENSION pg_trgm WITH SCHEMA public;
      CREATE TABLE users (mail citext, name text); CREATE INDEX by_name ON users USING gin (name gin_trgm_ops);`,
  };

  /** `hosted` is reached as an ordinary owner, and has a schema that someone else made for its extensions. */
  async function create() {
    const project = await createProject("postgres", {
      migrations,
      scratch,
      database,
      environments: ["own", "hosted"],
    });
    const { hosted } = project.targets;
    const role = `owner_${randomBytes(4).toString("hex")}`;
    await hosted.execute(
      `CREATE ROLE ${role} LOGIN PASSWORD 'plain'`,
      `ALTER DATABASE ${hosted.name} OWNER TO ${role}`,
      "CREATE SCHEMA heroku_ext",
      "GRANT ALL ON SCHEMA heroku_ext TO PUBLIC",
    );
    const url = hosted.url.replace(/\/\/.*@/, `//${role}:plain@`);
    project.config.databases.app.targets.hosted = { url, extension_schema: "heroku_ext" };
    project.saveConfig();
    await project.signalbox("apply app@own --yes");
    return project;
  }

  async function expectPlaced(project) {
    const homes =
      "SELECT extnamespace::regnamespace::text AS home FROM pg_extension WHERE extname <> 'plpgsql'";
    expect(await project.targets.hosted.query(homes)).toEqual([
      { home: "heroku_ext" },
      { home: "heroku_ext" },
    ]);
    for (const sides of ["app@own app@hosted", "app@hosted app@own"]) {
      expect((await project.signalbox(`diff ${sides} --ignore-owners`)).out).toContain("the same schema");
    }
  }

  test("load places them, and dump keeps them there", async () => {
    const project = await create();
    await project.signalbox("dump app@own");
    expect(await project.signalbox("load app@hosted")).toMatchObject({ code: 0 });
    await expectPlaced(project);
    expect(await project.versions("hosted")).toEqual(["1"]);

    const { out } = await project.signalbox("dump app@hosted --out -");
    expect(out).toContain("mail heroku_ext.citext");
    expect(out).not.toMatch(/plpgsql|GRANT/);
  });

  test("a plan places them, and that is no drift", async () => {
    const project = await create();
    expect(await project.signalbox("apply app@hosted --yes")).toMatchObject({ code: 0 });
    await expectPlaced(project);
    expect((await project.signalbox("drift app@hosted --check")).out).toContain("No drift");
  });

  test("a diff places them", async () => {
    const project = await create();
    project.write(
      "diff.sql",
      (await project.signalbox("diff app@hosted app@own --ignore-owners --format sql")).out,
    );
    await project.runFile("hosted", "diff.sql");
    await expectPlaced(project);
  });
});

test.skipIf(lacks("mysql"))("on MySQL, load writes to no database but its target", async () => {
  const project = await createProject("mysql", { database, environments: ["test", "other"] });
  const other = project.targets.other.name;
  project.write("db/structure.sql", `CREATE TABLE a (id int); DROP TABLE IF EXISTS b, ${other}.keep;`);
  expect(await project.signalbox("load app@test")).toMatchObject({
    code: 2,
    err: expect.stringContaining("more than one database"),
  });

  project.write(
    "db/structure.sql",
    `USE ${other}; CREATE TABLE ${other}.a (id int); CREATE TRIGGER ${other}.t BEFORE INSERT ON ${other}.a FOR EACH ROW DO 1;`,
  );
  await project.signalbox("load app@test");
  expect(await project.targets.test.query("SHOW TRIGGERS")).toHaveLength(1);
  expect(await project.targets.other.query("SHOW TABLES")).toEqual([]);
});

test.each([
  ["-- Dumped from database version 15.1\nCREATE TABLE a ();", "cut short"],
  ["-- only a comment", "holds no statement"],
  [
    "CREATE EXTENSION citext; CREATE TABLE a (id int);\nINSERT INTO a VALUES (1);",
    "structure.sql:2 may write rows",
  ],
])("load refuses %j", async (sql, message) => {
  const project = await createProject("postgres", { database });
  project.config.databases.app.targets.test = {
    url: project.targets.test.url,
    extension_schema: "heroku_ext",
  };
  project.saveConfig();
  project.write("db/structure.sql", sql);
  expect((await project.signalbox("load app@test")).err).toContain(message);
});
