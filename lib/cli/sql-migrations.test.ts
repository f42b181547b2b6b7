import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { testOn } from "@/lib/testing/engines";
import { DIALECTS, run } from "@/lib/testing/programs";
import { createProject, sharedScratch } from "@/lib/testing/projects";

const migrations = {
  "1_create_users.sql": "CREATE TABLE users (id int PRIMARY KEY, name varchar(40));",
  "1_create_users.down.sql": "DROP TABLE users;",
  "9_add_admin.sql": "INSERT INTO users VALUES (1, 'it''s; -- café');",
  "9_add_admin.down.sql": "DELETE FROM users WHERE id = 1;",
  "10_add_age.sql": "ALTER TABLE users ADD COLUMN age int;\nCREATE INDEX users_age ON users (age)",
  "10_add_age.down.sql": "ALTER TABLE users DROP COLUMN age;",
};

describe.each(DIALECTS)("sql migrations on %s", (dialect) => {
  const onMysql = testOn("mysql", dialect);
  const scratch = sharedScratch(dialect);
  const create = (more = {}) => createProject(dialect, { migrations, scratch, ...more });

  test("export changes nothing, and its bundle leaves what apply leaves", async () => {
    const project = await create({ environments: ["byhand", "byus"], scratch: {} });
    const empty = await project.signalbox("dump app@byhand");

    expect(await project.signalbox("export app@byhand --out out")).toMatchObject({ code: 0 });
    expect(await project.signalbox("dump app@byhand")).toEqual(empty);
    expect(JSON.parse(project.read("out/manifest.json"))).toMatchObject({
      format: 1,
      rehearsed: true,
      rollback: "proven",
      hazards: [],
    });
    expect(
      await run("sha256sum", ["--check", "SHA256SUMS"], { cwd: join(project.root, "out") }),
    ).toMatchObject({ code: 0 });
    expect(project.read("out/upgrade.sql")).toContain("not approved");

    expect(await project.runFile("byhand", "out/upgrade.sql")).toMatchObject({ code: 0 });
    expect(await project.signalbox("apply app@byus --yes")).toMatchObject({ code: 0 });
    expect(await project.signalbox("dump app@byhand")).toEqual(await project.signalbox("dump app@byus"));
    expect(await project.versions("byhand")).toEqual(["1", "9", "10"]);
    expect(await project.targets.byhand.query("SELECT name FROM users")).toEqual([{ name: "it's; -- café" }]);

    expect(await project.runFile("byhand", "out/rollback.sql")).toMatchObject({ code: 0 });
    expect(await project.versions("byhand")).toEqual([]);
    expect((await project.signalbox("diff app@byhand app@byus")).out).toMatch(/\+ table .*users/);
  });

  test("a bundle stops before changing anything when the history is not the planned one", async () => {
    const project = await create();
    await project.signalbox("export app@test --out out --to 9");
    const early = await project.runFile("test", "out/rollback.sql");
    await project.runFile("test", "out/upgrade.sql");
    const twice = await project.runFile("test", "out/upgrade.sql");

    for (const { code, err } of [early, twice]) {
      expect(code).not.toBe(0);
      expect(err).toContain("Nothing was changed: the migration history here is not the planned one");
    }
    expect(await project.versions("test")).toEqual(["1", "9"]);
  });

  test("a rollback can be exported, or run with its SQL kept", async () => {
    const project = await create();
    await project.signalbox("apply app@test --yes --out applied");
    expect(project.read("applied/upgrade.sql")).toContain("CREATE INDEX users_age");

    await project.signalbox("export app@test --rollback --step 2 --out out");
    await project.runFile("test", "out/rollback.sql");
    expect(await project.versions("test")).toEqual(["1"]);
    await project.runFile("test", "out/upgrade.sql");
    expect(await project.versions("test")).toEqual(["1", "9", "10"]);

    expect(
      await project.signalbox("rollback app@test --yes --accept drop-column --out undone"),
    ).toMatchObject({ code: 0 });
    expect(await project.versions("test", "pending")).toEqual(["10"]);
    expect(project.read("undone/rollback.sql")).toContain("DROP COLUMN age");
  });

  onMysql("losing data must be accepted by name, and a change must be confirmed", async () => {
    const project = await create();
    expect(await project.signalbox("apply app@test")).toMatchObject({
      code: 4,
      err: expect.stringContaining("--yes"),
    });
    await project.signalbox("apply app@test --yes");

    const refused = await project.signalbox("rollback app@test --step 2 --yes --accept drop-column");
    expect(refused).toMatchObject({
      code: 4,
      err: expect.stringContaining("--accept drop-column,delete-rows"),
    });
    expect(await project.versions("test")).toEqual(["1", "9", "10"]);
  });

  test.each([
    ["differs", { "1_create_users.down.sql": "SELECT 1;" }, /did not come back as they were: .*users/],
    [
      "partial",
      { "9_add_admin.down.sql": "DELETE FROM nowhere;" },
      /stops at 9_add_admin, which failed in rehearsal/,
    ],
    ["none", { "11_last.sql": "SELECT 1;" }, /11_last, which has no down file/],
  ])("a way back that is not proven says so: %s", async (verdict, files, words) => {
    const project = await create({ migrations: { ...migrations, ...files } });
    const { out } = await project.signalbox("export app@test --out out");
    expect(out).toMatch(words);
    expect(JSON.parse(project.read("out/manifest.json")).rollback).toBe(verdict);

    await project.runFile("test", "out/upgrade.sql");
    const { code } = await project.runFile("test", "out/rollback.sql");
    expect(code === 0).toBe(verdict !== "none");
    expect(await project.versions("test")).toEqual(
      { differs: [], partial: ["1", "9"], none: ["1", "9", "10", "11"] }[verdict],
    );
  });

  test("a file's name stays a comment and a value in the bundle", async () => {
    const name = "x'\nCREATE TABLE smuggled (id int); -- \\ */";
    const project = await create({
      migrations: { [`1_${name.replace("/", "")}.sql`]: "CREATE TABLE plain (id int);" },
    });
    await project.signalbox("export app@test --out out");
    expect(await project.runFile("test", "out/upgrade.sql")).toMatchObject({ code: 0 });

    expect(await project.targets.test.query("SELECT name FROM signalbox_migrations")).toEqual([
      { name: name.replace("/", "") },
    ]);
    await expect(project.targets.test.query("SELECT * FROM smuggled")).rejects.toThrow();
  });

  test("a row that a foreign key needs is blamed on scratch, and the plan still runs", async () => {
    const project = await create();
    await project.signalbox("apply app@test --yes");
    project.write(
      "db/migrate/11_notes.sql",
      "CREATE TABLE notes (user_id int, FOREIGN KEY (user_id) REFERENCES users (id));\nINSERT INTO notes VALUES (1);",
    );
    const { out } = await project.signalbox("export app@test --out out");
    expect(out).toMatch(/Not rehearsed\. 11_notes could not be tried, because it needs rows of .*users/);
    expect(project.read("out/upgrade.sql")).toContain("Not rehearsed");
    expect(await project.signalbox("apply app@test --yes")).toMatchObject({ code: 0 });
  });

  onMysql("with no usable scratch server, SQL is still exported, marked as not rehearsed", async () => {
    const gone = new URL(scratch[dialect]);
    gone.password = "not-the-password";
    const project = await create({ scratch: { [dialect]: gone.href } });
    await project.signalbox("export app@test --out out");
    expect(JSON.parse(project.read("out/manifest.json"))).toMatchObject({
      rehearsed: false,
      rollback: "unproven",
    });
    expect(await project.runFile("test", "out/upgrade.sql")).toMatchObject({ code: 0 });
  });

  onMysql("a stored plan that was not rehearsed says how it can be, once scratch is mended", async () => {
    const gone = Object.assign(new URL(scratch[dialect]), { password: "not-the-password" });
    const project = await create({ scratch: { [dialect]: gone.href } });
    await project.signalbox("plan app@test");
    project.config.scratch = scratch;
    project.saveConfig();
    expect((await project.signalbox("plan app@test")).out).toMatch(/use --fresh.*Review plan 1 /s);
    expect((await project.signalbox("plan app@test --fresh")).out).toMatch(/Rehearsed on.*Review plan 2 /s);
  });

  test("a statement that fails on real rows is named, with what stays and what does not", async () => {
    const project = await create();
    await project.signalbox("apply app@test --yes --to 9");
    await project.targets.test.execute("INSERT INTO users VALUES (2, 'twin'), (3, 'twin')");
    project.write(
      "db/migrate/11_unique.sql",
      "CREATE TABLE early (id int);\n\nCREATE UNIQUE INDEX one_name ON users (name);",
    );
    project.write("db/migrate/12_later.sql", "SELECT 1;");

    const { code, err } = await project.signalbox("apply app@test --yes --accept rows-do-not-fit");
    expect(code).toBe(1);
    expect(err).toContain("11_unique failed on app@test, at db/migrate/11_unique.sql:3");
    expect(err).toContain("Applied before it: 10_add_age.");
    expect(err).toContain("Not begun: 12_later.");
    expect(err).toContain(dialect === "postgres" ? "nothing of it stays" : "its first 1 statement stays");
    const stays = await project.targets.test.query("SELECT * FROM early").then(
      () => true,
      () => false,
    );
    expect(stays).toBe(dialect === "mysql");
    expect(await project.versions("test")).toEqual(["1", "9", "10"]);
  });
});
