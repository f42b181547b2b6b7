import { describe, expect, test } from "vitest";
import { testOn } from "@/lib/testing/engines";
import { creating, LAYOUTS, must, namesIn, statusOf, tablesIn } from "@/lib/testing/formats";
import { DIALECTS } from "@/lib/testing/programs";
import { createProject, sharedScratch } from "@/lib/testing/projects";

const refusedWith = (text) => ({ code: 4, err: expect.stringContaining(text) });

describe.each(DIALECTS)("on %s", (dialect) => {
  const onMysql = testOn("mysql", dialect);
  const projectWith = (migrations, more = {}) =>
    createProject(dialect, { migrations, scratch: sharedScratch(dialect), ...more });

  /** The second migration makes a table, and then fails on a row that scratch does not have. */
  async function halfDone(format) {
    const [first, second] = creating("a", "b");
    const up = `BEGIN; ${second.up}; COMMIT; INSERT INTO a VALUES (1)`;
    const project = await projectWith(LAYOUTS[format]([first, { ...second, up }]));
    await must(project, "apply app@test --yes --to 1");
    await project.targets.test.execute("INSERT INTO a VALUES (1)");
    const failed = await project.signalbox("apply app@test --yes --accept all");
    expect(failed).toMatchObject({ code: 1, err: expect.stringContaining("records it as failed") });
    expect(await statusOf(project)).toMatchObject({
      failed: [{ version: "2" }],
      pending: [],
      concerns: [{ kind: "failed" }],
    });
    expect(await project.signalbox("export app@test --out out")).toMatchObject(refusedWith("--only 2"));
    return project;
  }

  const allApplied = { applied: [{ version: "1" }, { version: "2" }], concerns: [] };

  test("a run that stops halfway leaves golang-migrate dirty, and can be resumed", async () => {
    const project = await halfDone("golang-migrate");
    const rows = () => project.targets.test.query("SELECT version FROM schema_migrations WHERE dirty");
    expect(await rows()).toEqual([{ version: "2" }]);
    await project.targets.test.execute("DELETE FROM a");
    await must(project, "resolve app@test --resume --yes");
    expect([await statusOf(project), await rows()]).toMatchObject([allApplied, []]);
  });

  onMysql("one that is taken back by hand is rolled back in Prisma's history, and runs again", async () => {
    const project = await halfDone("prisma");
    await project.targets.test.execute("DROP TABLE b", "DELETE FROM a");
    await must(project, "resolve app@test --as undone --yes");
    await must(project, "apply app@test --yes --accept all");
    expect(await statusOf(project)).toMatchObject(allApplied);
    const given = await project.targets.test.query(
      "SELECT migration_name FROM _prisma_migrations WHERE rolled_back_at IS NOT NULL",
    );
    expect(given).toEqual([{ migration_name: "02_create_b" }]);
  });

  onMysql("one that is finished by hand is marked in Flyway's history", async () => {
    const project = await halfDone("flyway");
    await must(project, "mark app@test --only 2 --yes");
    expect(await statusOf(project)).toMatchObject(allApplied);
    const rows = await project.targets.test.query(
      "SELECT installed_rank FROM flyway_schema_history WHERE success",
    );
    expect(rows).toEqual([{ installed_rank: 1 }, { installed_rank: 2 }]);
  });

  onMysql("the history comes out right though its tool has repaired it meanwhile", async () => {
    const project = await halfDone("flyway");
    await project.targets.test.execute("DELETE FROM flyway_schema_history WHERE NOT success");
    await must(project, "resolve app@test --as applied --yes");
    expect(await statusOf(project)).toMatchObject(allApplied);
  });

  onMysql("a migration that is run again from its start has one row", async () => {
    const project = await halfDone("flyway");
    await project.targets.test.execute("DROP TABLE b", "DELETE FROM a");
    await must(project, "resolve app@test --from 1 --yes");
    const rows = await project.targets.test.query("SELECT version FROM flyway_schema_history ORDER BY 1");
    expect([rows, await statusOf(project)]).toMatchObject([[{ version: "1" }, { version: "2" }], allApplied]);
  });

  onMysql("a kept history still knows a migration whose number a merge has given to another", async () => {
    const project = await projectWith(LAYOUTS.prisma(creating("a", "b")));
    project.config.databases.app.targets.test = { url: project.targets.test.url, history: "store" };
    project.saveConfig();
    await must(project, "apply app@test --yes");
    project.write("db/migrate/01_merged/migration.sql", "SELECT 1;");
    expect(await statusOf(project)).toMatchObject({
      applied: [{ version: "1_create_a" }, { version: "2" }],
      pending: [{ version: "1_merged" }],
    });
  });

  onMysql("the tool's own failure is settled by resolve", async () => {
    const project = await projectWith(LAYOUTS["golang-migrate"](creating("a")));
    await project.targets.test.execute(
      "CREATE TABLE schema_migrations (version bigint PRIMARY KEY, dirty boolean NOT NULL)",
      "INSERT INTO schema_migrations VALUES (1, TRUE)",
    );
    expect((await project.signalbox("resolve app@test")).out).toContain("1_create_a is dirty");
    expect(await project.signalbox("resolve app@test --as applied --yes")).toMatchObject(
      refusedWith("schema-differs"),
    );
    await must(project, "resolve app@test --as undone --yes");
    expect(await statusOf(project)).toMatchObject({ pending: [{ version: "1" }], concerns: [] });
  });

  for (const format of ["drizzle", "prisma", "flyway"]) {
    onMysql(`${format}: line endings are no edit, and an edit can be accepted`, async () => {
      const files = LAYOUTS[format](creating("a"));
      const name = Object.keys(files)[0];
      const project = await projectWith({
        ...files,
        [name]: `\uFEFF-- a\r\n${files[name].replace("\n", "\r\n")}`,
      });
      await must(project, "apply app@test --yes");
      project.write(`db/migrate/${name}`, `-- a\n${files[name]}`);
      expect((await statusOf(project)).concerns).toEqual([]);

      project.write(`db/migrate/${name}`, `-- b\n${files[name]}`);
      expect((await statusOf(project)).concerns).toMatchObject([{ kind: "edited", version: "1" }]);
      await must(project, "mark app@test --only 1 --yes");
      expect((await statusOf(project)).concerns).toEqual([]);
    });
  }

  onMysql("a migration with no file can be taken out of the history", async () => {
    const project = await projectWith(LAYOUTS.goose(creating("a", "b")));
    await must(project, "apply app@test --yes");
    project.remove("db/migrate/00002_create_b.sql");
    expect(await project.signalbox("status app@test --check")).toMatchObject({
      code: 3,
      out: expect.stringContaining("--only 2 --as undone"),
    });
    await project.targets.test.execute("DROP TABLE b");
    await must(project, "mark app@test --only 2 --as undone --yes");
    await must(project, "status app@test --check");
  });

  onMysql("a plan stops before a migration in Go", async () => {
    const [first, , third] = creating("a", "b", "c");
    const project = await projectWith({
      ...LAYOUTS.goose([first, third]),
      "2_fill.go": "package migrations",
    });
    expect((await statusOf(project)).concerns).toMatchObject([{ kind: "cannot-run", version: "2" }]);
    expect((await must(project, "apply app@test --yes")).err).toContain("STOPS before db/migrate/2_fill.go");
    expect(await project.signalbox("apply app@test --yes")).toMatchObject(refusedWith("is written in Go"));
    expect(await tablesIn(project.targets.test)).toEqual(["a"]);
  });

  onMysql("marking shows how the schema differs, and waits for an approval where one is needed", async () => {
    const project = await projectWith(LAYOUTS.dbmate(creating("a", "b", "c")), {
      environments: ["test", "production"],
    });
    for (const database of Object.values(project.targets))
      await database.execute(
        "CREATE TABLE a (id int PRIMARY KEY)",
        "CREATE TABLE b (id int PRIMARY KEY, extra int)",
      );

    expect(await project.signalbox("mark app@production --to 1 --yes --accept all")).toMatchObject(
      refusedWith("not_approved"),
    );
    const refused = await project.signalbox("mark app@test --to 2 --yes");
    expect([refused.code, refused.err]).toEqual([
      4,
      expect.stringMatching(/\+ column .*b.extra.*schema-differs/s),
    ]);
    await must(project, "mark app@test --to 2 --yes --accept schema-differs");
    expect(namesIn((await statusOf(project)).pending)).toEqual(["create_c"]);
    expect((await statusOf(project, "production")).applied).toEqual([]);
  });

  onMysql("another tool's schema_migrations is not read as this one's", async () => {
    const project = await projectWith(LAYOUTS.dbmate(creating("a")));
    const { execute } = project.targets.test;
    await execute(
      "CREATE TABLE schema_migrations (version varchar(99))",
      "INSERT INTO schema_migrations VALUES ('2024')",
      "CREATE TABLE ar_internal_metadata (id int)",
    );
    expect((await statusOf(project)).error).toContain("That is Rails' table");

    project.config.databases.app.format = "golang-migrate";
    project.saveConfig();
    expect((await statusOf(project)).error).toContain(
      "version and dirty were expected. That is the table of Rails or of dbmate",
    );

    await execute("ALTER TABLE schema_migrations ADD dirty boolean");
    project.config.databases.app.format = "rails";
    project.saveConfig();
    expect((await statusOf(project)).error).toContain("That is golang-migrate's table");
  });

  if (dialect !== "postgres") return;

  test.each([
    ["prisma", "schema=shop", "shop._prisma_migrations, shop.a"],
    ["golang-migrate", "search_path=shop&x-migrations-table=steps", "shop.steps, shop.a"],
    ["sql", "schema=shop", "public.signalbox_migrations, public.a"],
  ])("%s reads %s in a URL as its tool does", async (format, query, tables) => {
    const project = await projectWith(LAYOUTS[format](creating("a")));
    project.config.databases.app.targets.test += `&${query}`;
    project.saveConfig();
    expect(JSON.parse((await must(project, "apply app@test --yes --json")).out)).toMatchObject({
      verified: true,
      rollback: "proven",
    });
    expect(await project.targets.test.query(`SELECT 1 FROM ${tables}`)).toEqual([]);
  });

  test("Drizzle's pending migrations stand or fall together", async () => {
    const [first, second, third] = creating("a", "b", "c");
    const project = await projectWith(
      LAYOUTS.drizzle([first, second, { ...third, up: "INSERT INTO a VALUES (1)" }]),
    );
    await must(project, "apply app@test --yes --to 1");
    await project.targets.test.execute("INSERT INTO a VALUES (1)");

    const { err } = await project.signalbox("apply app@test --yes --out out");
    expect(err).toContain("In the same transaction, and so with the same fate: 2_create_b");
    expect((await project.runFile("test", "out/upgrade.sql")).err).toContain("duplicate key");
    expect(await tablesIn(project.targets.test)).toEqual(["a"]);

    await project.targets.test.execute("DELETE FROM a");
    await must(project, "resolve app@test --resume --yes");
    expect((await statusOf(project)).applied).toHaveLength(3);
  });
});
