import { describe, expect, test } from "vitest";
import { deadPort } from "@/lib/testing/dead-port";
import { DIALECTS } from "@/lib/testing/programs";
import { createProject, sharedScratch } from "@/lib/testing/projects";

const migrations = {
  "1_create_users.sql": "CREATE TABLE users (id int);",
  "1_create_users.down.sql": "DROP TABLE users;",
};

function expectProblem(result, code, ...words) {
  for (const word of words) expect(result.err).toContain(word);
  expect(result.code).toBe(code);
}

describe.each(DIALECTS)("bad input on %s", (dialect) => {
  const scratch = sharedScratch(dialect);
  const create = (more = {}) => createProject(dialect, { migrations, scratch, ...more });

  test("a dead server, a wrong password and an unset variable each cost only their own target", async () => {
    const project = await create();
    const changed = (parts) => Object.assign(new URL(project.targets.test.url), parts).href;
    Object.assign(project.config.databases.app.targets, {
      dead: changed({ port: await deadPort() }),
      locked: changed({ password: "Wr0ng-password" }),
      absent: changed({ pathname: "/never_created" }),
      // biome-ignore lint/suspicious/noTemplateCurlyInString: this is the configuration's own syntax.
      unset: "${NOT_SET_ANYWHERE}",
    });
    project.write("signalbox.yml", JSON.stringify(project.config));

    const { code, out, err } = await project.signalbox("status --json");
    expect(code).toBe(1);
    expect(JSON.parse(out).targets).toMatchObject([
      { target: "app@test", pending: [{ version: "1", name: "create_users" }] },
      { code: "unreachable", error: expect.stringContaining("cannot be reached") },
      { code: "sign_in_refused" },
      { code: "no_such_database", error: expect.stringContaining("never_created") },
      { code: "target_unavailable", error: expect.stringContaining("NOT_SET_ANYWHERE") },
    ]);
    const shown = out + err + (await project.signalbox("config --json")).out;
    expect(shown).not.toContain("Wr0ng-password");
    expect(shown).not.toContain(project.targets.test.address.password.reveal());
    expect(await project.signalbox("apply app@test --yes")).toMatchObject({ code: 0 });
  });

  test("a syntax error is found in rehearsal, at its line, and nothing is applied or written", async () => {
    const broken = "-- Two tables.\nCREATE TABLE a (id int);\nCREATE TABLE b (\n  id int,,\n  name text\n);";
    const project = await create({ migrations: { ...migrations, "2_broken.sql": broken } });
    const result = await project.signalbox("apply app@test --yes --out out");
    expectProblem(
      result,
      1,
      "db/migrate/2_broken.sql:4",
      "4 |   id int,,",
      "Nothing was changed on app@test",
    );
    expect(await project.versions("test")).toEqual([]);
    expect(project.has("out")).toBe(false);
  });

  test("an applied migration that was edited stops plans until it is restored", async () => {
    const project = await create();
    await project.signalbox("apply app@test --yes");
    project.write("db/migrate/1_create_users.sql", "CREATE TABLE users (id bigint);");
    expectProblem(
      await project.signalbox("apply app@test --yes"),
      4,
      "1_create_users.sql changed after",
      "Restore",
    );
    expect(await project.versions("test", "edited")).toEqual(["1"]);

    project.write("db/migrate/1_create_users.sql", `\uFEFF${migrations["1_create_users.sql"]}`);
    expect(await project.signalbox("status --check")).toMatchObject({ code: 0 });
  });

  test("an applied migration whose file is gone is noted going up, and cannot be undone", async () => {
    const project = await create();
    await project.signalbox("apply app@test --yes");
    for (const name of Object.keys(migrations)) project.remove(`db/migrate/${name}`);
    expect(await project.signalbox("status --check")).toMatchObject({ code: 3 });
    expectProblem(
      await project.signalbox("rollback app@test --yes"),
      4,
      "1_create_users",
      "its file is gone",
    );

    project.write("db/migrate/2_next.sql", "SELECT 1;");
    expectProblem(await project.signalbox("apply app@test --yes"), 0, "has no file: 1_create_users");
  });

  test("a target's own server is refused as scratch", async () => {
    const project = await create();
    project.write(
      "signalbox.yml",
      JSON.stringify({ ...project.config, scratch: { [dialect]: project.targets.test.url } }),
    );
    expectProblem(await project.signalbox("export app@test --out out"), 2, "is the server of app@test");
  });
});

describe("bad input", () => {
  const scratch = sharedScratch("postgres");
  const create = (files = {}) =>
    createProject("postgres", { migrations: { ...migrations, ...files }, scratch });

  test("two files with one version are both named", async () => {
    const project = await create({ "001_other.sql": "SELECT 1;" });
    expectProblem(
      await project.signalbox("status app@test"),
      2,
      "001_other.sql",
      "1_create_users.sql",
      "both have version 1",
    );
  });

  test("a scratch server whose variable is not set is not passed over in silence", async () => {
    const project = await create();
    // biome-ignore lint/suspicious/noTemplateCurlyInString: this is the configuration's own syntax.
    project.config.scratch = { postgres: "${NOT_SET_ANYWHERE}" };
    project.saveConfig();
    const { out } = await project.signalbox("export app@test --out out");
    expect(out).toMatch(/Rehearsed on.*Note: The variable in scratch.postgres is not set/s);
  });

  test("a team's address without its store is pointed out", async () => {
    const project = await create();
    const team = { SIGNALBOX_URL: "https://signalbox.example.com" };
    expect((await project.signalbox("plan app@test", team)).err).not.toContain("new store");
    const alone = await project.signalbox("plan app@test", { ...team, SIGNALBOX_STORE_URL: "" });
    expectProblem(alone, 0, "makes a new store", "set SIGNALBOX_STORE_URL");
  });

  test("an extension that scratch lacks is not blamed on the migration", async () => {
    const project = await create({ "2_geography.sql": "CREATE EXTENSION not_installed_here;" });
    const { out } = await project.signalbox("export app@test --out out");
    expect(out).toMatch(/Not rehearsed.*the scratch server lacks an extension.*not_installed_here/);
  });

  test("a role's want of privileges on a shared scratch server is not blamed on the migration", async () => {
    const project = await create({ "1_create_users.sql": "ALTER TABLE users ADD age int;" });
    const { name, url, execute } = project.targets.test;
    await execute(`CREATE ROLE ${name} SUPERUSER`, "CREATE TABLE users (id int)");
    project.config.databases.app.targets.test = { url, after_connect: [`SET ROLE ${name}`] };
    project.write("signalbox.yml", JSON.stringify(project.config));
    expect((await project.signalbox("export app@test --out out")).out).toMatch(
      /Not rehearsed.*lacks a privilege/,
    );
  });

  test("export replaces its own bundle, but no file that someone has edited", async () => {
    const project = await create();
    await project.signalbox("export app@test --out out");
    expect(await project.signalbox("export app@test --out out")).toMatchObject({ code: 0 });
    project.write("out/upgrade.sql", "-- my own");
    expectProblem(await project.signalbox("apply app@test --yes --out out"), 4, "upgrade.sql");
    expect(project.read("out/upgrade.sql")).toBe("-- my own");
    expect(await project.versions("test")).toEqual([]);
  });

  test.each([
    ["status app@tset", "Did you mean app@test?"],
    ["export app@test", "--out"],
    ["export app@test --out out --to 7", "no migration with version 7"],
    ["export app@test --out out --step 2", "--rollback"],
    ["rollback app@test --step 0", "1 or more"],
    ["apply app@test --accept everything", 'no rule "everything"'],
    ["serve --host 0.0.0.0", "SIGNALBOX_URL"],
    ["status --project db", "has no signalbox.yml"],
  ])("`%s` is wrong usage", async (command, words) => {
    expectProblem(await (await create()).signalbox(command), 2, words);
  });
});
