import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { testOn } from "@/lib/testing/engines";
import { creating, LAYOUTS, must, statusOf, tablesIn } from "@/lib/testing/formats";
import { DIALECTS } from "@/lib/testing/programs";
import { createProject, sharedScratch } from "@/lib/testing/projects";

const placeholder = (name) => `\${${name}}`;

describe.each(DIALECTS)("Flyway on %s", (dialect) => {
  const onMysql = testOn("mysql", dialect);
  const projectWith = (migrations, database = {}) =>
    createProject(dialect, { migrations, database, scratch: sharedScratch(dialect) });
  const rowsOf = (project, columns) =>
    project.targets.test.query(`SELECT ${columns} FROM flyway_schema_history ORDER BY installed_rank`);

  test("a repeatable migration runs last, and again when it or a placeholder changes", async () => {
    const view = `CREATE OR REPLACE VIEW answer AS SELECT ${placeholder("Value")} AS n;`;
    const project = await projectWith(
      { "sub/V1_1__two_lines.sql": "SELECT 1;\r\nSELECT 2;\r\n", "R__the_answer.sql": view },
      { flyway: { placeholders: { value: 41 } } },
    );
    await must(project, "apply app@test --yes");
    expect(await rowsOf(project, "installed_rank, version, description, type, script, checksum")).toEqual([
      {
        installed_rank: 1,
        version: "1.1",
        description: "two lines",
        type: "SQL",
        script: "sub/V1_1__two_lines.sql",
        checksum: -1665099012,
      },
      {
        installed_rank: 2,
        version: null,
        description: "the answer",
        type: "SQL",
        script: "R__the_answer.sql",
        checksum: expect.any(Number),
      },
    ]);
    expect((await statusOf(project)).pending).toEqual([]);

    project.config.databases.app.flyway.placeholders.value = 42;
    project.saveConfig();
    expect(await statusOf(project)).toMatchObject({ pending: [{ version: "R__the_answer" }], concerns: [] });
    await must(project, "export app@test --out out --generate-rollback");
    for (const [file, answer, rows] of [
      ["upgrade", 42, 3],
      ["rollback", 41, 2],
    ]) {
      expect((await project.runFile("test", `out/${file}.sql`)).code).toBe(0);
      expect(await project.targets.test.query("SELECT n FROM answer")).toEqual([{ n: answer }]);
      expect(await rowsOf(project, "type")).toHaveLength(rows);
    }
  });

  onMysql("a placeholder with no value is named, and a secret never reaches a plan", async () => {
    const project = await projectWith({ "V1__a.sql": `SELECT '${placeholder("db_password")}';` });
    expect((await project.signalbox("export app@test --out out")).err).toContain(
      `V1__a.sql uses ${placeholder("db_password")}, which has no value`,
    );
    project.config.databases.app.flyway = { placeholders: { db_password: "hunter2" } };
    project.saveConfig();
    const { code, err } = await project.signalbox("export app@test --out out");
    expect([code, err.includes("hunter2"), err]).toEqual([
      4,
      false,
      expect.stringContaining("looks like a secret"),
    ]);
  });

  onMysql("a new database starts from the baseline migration, and an older one passes over it", async () => {
    const files = LAYOUTS.flyway(creating("a", "b", "c"));
    const baseline = {
      "B2__all.sql": "CREATE TABLE a (id int PRIMARY KEY); CREATE TABLE b (id int PRIMARY KEY);",
    };
    const fresh = await projectWith({ ...files, ...baseline });
    await must(fresh, "apply app@test --yes");
    expect(await rowsOf(fresh, "version, type")).toEqual([
      { version: "2", type: "SQL_BASELINE" },
      { version: "3", type: "SQL" },
    ]);
    await must(fresh, "status app@test --check");

    await fresh.targets.test.execute(
      "DELETE FROM flyway_schema_history WHERE version = '3'",
      "UPDATE flyway_schema_history SET version = '1', type = 'BASELINE', checksum = NULL",
    );
    expect([await fresh.versions("test"), await fresh.versions("test", "pending")]).toEqual([
      ["1"],
      ["2", "3"],
    ]);
    expect((await fresh.signalbox("rollback app@test --yes --accept all")).err).toContain(
      "covered by the baseline",
    );
  });

  onMysql("rows that undo or delete are read, and a late migration waits for out_of_order", async () => {
    const project = await projectWith(LAYOUTS.flyway(creating("a", "b", "c")));
    await must(project, "apply app@test --yes");
    await project.targets.test.execute(
      "DROP TABLE a, b",
      `INSERT INTO flyway_schema_history (installed_rank, version, description, type, script, installed_by, execution_time, success)
       VALUES (4, '1', 'a', 'UNDO_SQL', 'U1__create_a.sql', 'x', 0, TRUE), (5, '2.0', 'b', 'DELETE', 'V2__create_b.sql', 'x', 0, TRUE)`,
    );
    expect((await project.signalbox("apply app@test --yes")).err).toMatch(
      /out_of_order: 1_create_a is pending/,
    );
    project.config.databases.app.flyway = { out_of_order: true };
    project.saveConfig();
    await must(project, "apply app@test --yes");
    expect([await project.versions("test"), await tablesIn(project.targets.test)]).toEqual([
      ["3", "1", "2"],
      ["a", "b", "c"],
    ]);
  });

  onMysql("what Flyway would stumble over is shown, and what it skips is not pending", async () => {
    const project = await projectWith({
      "V1__a.sql": "SELECT 1;",
      "V3__c.sql": "SELECT 3;",
      "B9__all.sql": "SELECT 9;",
    });
    await must(project, "mark app@test --to 3 --yes");
    for (const name of ["V1__a.sql", "V3__c.sql"]) project.remove(`db/migrate/${name}`);
    const files = {
      "V1__renamed.sql": "SELECT 1;",
      "V2__b.sql": "",
      "V4__d.sql": "",
      "V4__d.sql.conf": "shouldExecute=false",
    };
    for (const [name, text] of Object.entries(files)) project.write(`db/migrate/${name}`, text);
    expect(await statusOf(project)).toMatchObject({
      pending: [{ version: "2" }],
      concerns: [
        { kind: "at-odds", version: "1" },
        { kind: "missing" },
        { kind: "out-of-order", stopsPlans: true },
      ],
    });
  });

  onMysql("a class beside the resources is listed as one that cannot be run", async () => {
    const project = await projectWith({}, { migrations: "src/main/resources/db/migration" });
    project.write("src/main/resources/db/migration/V1__a.sql", "SELECT 1;");
    project.write("src/main/java/db/migration/V2__Fill.java", "package db.migration;");
    expect((await statusOf(project)).concerns).toMatchObject([
      { kind: "cannot-run", text: expect.stringContaining("V2__Fill.java is written in Java") },
    ]);
  });

  onMysql("what a baseline stood for stays applied once a newer baseline has replaced its file", async () => {
    const [first, second] = ["CREATE TABLE a (id int);", "INSERT INTO a VALUES (1);"];
    const project = await projectWith({
      "V1__a.sql": first,
      "V2__b.sql": second,
      "B2__all.sql": first + second,
    });
    await must(project, "apply app@test --yes");
    rmSync(join(project.root, "db/migrate/B2__all.sql"));
    project.write("db/migrate/V3__c.sql", "SELECT 3;");
    project.write("db/migrate/B3__all.sql", first + second);
    expect(await statusOf(project)).toMatchObject({ pending: [{ version: "3" }], concerns: [] });
    await must(project, "drift app@test --check");
  });

  onMysql("a repeatable migration that ran twice is taken out of the history whole", async () => {
    const project = await projectWith({ "V1__a.sql": "SELECT 1;", "R__v.sql": "SELECT 1;" });
    await must(project, "apply app@test --yes");
    project.write("db/migrate/R__v.sql", "SELECT 2;");
    await must(project, "apply app@test --yes");
    rmSync(join(project.root, "db/migrate/R__v.sql"));
    await must(project, "mark app@test --only R__v --as undone --yes");
    expect((await statusOf(project)).concerns).toEqual([]);
  });

  if (dialect === "mysql") {
    test("a migration's checks and variables do not reach the next", async () => {
      const project = await projectWith({
        "V1__a.sql": "SET FOREIGN_KEY_CHECKS = 0, sql_safe_updates = 1; SELECT 7 INTO @seven;",
        "V2__b.sql":
          "CREATE TABLE seen AS SELECT concat(@@foreign_key_checks + 0, @@sql_safe_updates + 0, @seven IS NULL) AS state;",
      });
      await must(project, "apply app@test --yes --accept all");
      expect(await project.targets.test.query("SELECT state FROM seen")).toEqual([{ state: "101" }]);
    });

    test("a history in another database is refused", async () => {
      const project = await projectWith({ "V1__a.sql": "SELECT 1;" }, { history_schema: "elsewhere" });
      expect((await project.signalbox("apply app@test --yes")).err).toContain(
        "must be in the URL's database",
      );
    });
    return;
  }

  test("a migration's role reaches neither the history nor the next, and the search path is kept", async () => {
    const project = await projectWith(
      {
        "V1__a.sql": "SET ROLE pg_monitor;",
        "V2__b.sql":
          "CREATE TABLE seen AS SELECT current_user = session_user AS own, current_setting('search_path') AS path;",
      },
      { history_schema: "shop" },
    );
    const database = project.targets.test;
    await database.execute(`ALTER DATABASE ${database.address.database} SET search_path = common, public`);
    await must(project, "apply app@test --yes --accept all");
    expect(await database.query("SELECT * FROM shop.seen")).toEqual([
      { own: true, path: "shop, common, public" },
    ]);
  });

  test("what cannot be in a transaction runs outside one, unless it is mixed with what can", async () => {
    const index = "CREATE INDEX CONCURRENTLY ON a (id);";
    const project = await projectWith(
      {
        "V1__a.sql": "CREATE TABLE a (id int); SELECT set_config('search_path', '', false);",
        "V2__b.sql": `SELECT 1;\n${index}`,
      },
      { history_schema: "shop" },
    );
    expect((await project.signalbox("apply app@test --yes")).err).toContain(
      "V2__b.sql:2: this cannot run in a transaction",
    );
    project.write("db/migrate/V2__b.sql", index);
    await must(project, "apply app@test --yes");
    const indexes = await project.targets.test.query(
      "SELECT indexname FROM pg_indexes WHERE schemaname = 'shop' ORDER BY 1",
    );
    expect(indexes.map(({ indexname }) => indexname)).toEqual([
      "a_id_idx",
      "flyway_schema_history_pk",
      "flyway_schema_history_s_idx",
    ]);
    await must(project, "drift app@test --check");
  });
});
