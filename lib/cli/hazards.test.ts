import { describe, expect, test } from "vitest";
import { counting } from "@/lib/testing/databases";
import { DIALECTS, run, SIGNALBOX } from "@/lib/testing/programs";
import { createFolder, createProject, sharedScratch } from "@/lib/testing/projects";

test("lint reports as text, JSON and SARIF, and a comment counts only with a reason", async () => {
  const { root } = createFolder({
    "a b.sql":
      "-- signalbox:allow drop-table it was never used\nDROP TABLE a;\n-- signalbox:allow truncate\nTRUNCATE b;",
    "new.sql": "CREATE TABLE c (id int); CREATE INDEX ON c (id);",
  });
  const lint = (...args) =>
    run(process.execPath, [SIGNALBOX, "lint", "--dialect", "postgres", ...args], { cwd: root });
  expect(await lint("new.sql")).toMatchObject({ code: 0, out: "" });
  expect(await lint("a b.sql")).toMatchObject({
    code: 3,
    out: expect.stringMatching(/^a b.sql:4: danger truncate[\s\S]*gives no reason[\s\S]*Rails:/),
  });
  expect(JSON.parse((await lint("a b.sql", "--json")).out).silenced).toMatchObject([
    { rule: "drop-table", reason: "it was never used" },
  ]);
  const [{ results }] = JSON.parse((await lint("a b.sql", "--format", "sarif")).out).runs;
  expect(results[0]).toMatchObject({
    ruleId: "truncate",
    locations: [{ physicalLocation: { artifactLocation: { uri: "a%20b.sql" } } }],
  });
});

describe.each(DIALECTS)("on %s", (dialect) => {
  const scratch = sharedScratch(dialect);
  const isMysql = dialect === "mysql";
  const retype = (column, type) => (isMysql ? `MODIFY ${column} ${type}` : `ALTER ${column} TYPE ${type}`);

  async function create(migrations, ...setup) {
    const project = await createProject(dialect, { migrations, scratch });
    await project.targets.test.execute(...setup);
    return project;
  }

  test("a rewrite is weighed by the target's table, and on a large one must be accepted", async () => {
    const project = await create(
      { "1_widen.sql": `ALTER TABLE orders ${retype("id", "bigint")};` },
      "CREATE TABLE orders (id int)",
      `INSERT INTO orders SELECT seq FROM ${counting(149_999)}`,
      isMysql ? "ANALYZE TABLE orders" : "ANALYZE orders",
    );
    const { code, err } = await project.signalbox("apply app@test --yes");
    expect(err).toMatch(
      /danger table-rewrite: Rewrites (public.)?orders \([\d.]+ MB, 1\d0 thousand rows\) while blocking/,
    );
    expect(code).toBe(4);
    const applied = await project.signalbox("apply app@test --yes --accept table-rewrite --json");
    expect(JSON.parse(applied.out)).toMatchObject({ verified: true });
  });

  test("rows that a statement would fail on stop the run before it begins", async () => {
    const changes = [
      isMysql ? "MODIFY code int NOT NULL" : "ALTER code SET NOT NULL",
      retype("name", "varchar(2)"),
      "ADD UNIQUE (team)",
      `ADD CONSTRAINT f FOREIGN KEY (team) REFERENCES teams (id) ${isMysql ? "" : "NOT VALID"}`,
      ...(isMysql ? [] : ["VALIDATE CONSTRAINT f"]),
    ];
    const project = await create(
      { "1_tighten.sql": changes.map((change) => `ALTER TABLE users ${change};`).join("\n") },
      "CREATE TABLE teams (id int PRIMARY KEY)",
      "CREATE TABLE users (code int, name text, team int)",
      "INSERT INTO users VALUES (NULL, 'long', 1), (1, 'ok', 1), (2, NULL, NULL), (3, NULL, NULL)",
    );
    const { code, err } = await project.signalbox("apply app@test --yes");
    expect(err).toMatch(
      /1 row with NULL in code[\s\S]*1 row whose name is longer than 2[\s\S]*team.? that is taken[\s\S]*2 rows with no parent/,
    );
    expect(code).toBe(4);
    await project.targets.test.execute("DELETE FROM users WHERE team = 1");
    expect(await project.signalbox("apply app@test --yes")).toMatchObject({ code: 0 });
  });

  test("a way back that is missing or wrong is generated on request, and proven", async () => {
    const project = await create(
      {
        "1_drop.sql": "ALTER TABLE users DROP name;",
        "2_add.sql": "ALTER TABLE users ADD a int, ADD b int;",
        "2_add.down.sql": "ALTER TABLE users DROP a;",
      },
      "CREATE TABLE users (id int, name text)",
    );
    const exporting = async (flags = "") => {
      await project.signalbox(`export app@test --out out${flags}`);
      return JSON.parse(project.read("out/manifest.json"));
    };
    expect(await exporting()).toMatchObject({
      rollback: "partial",
      rollbackByMigration: [{ rollback: "differs" }, { rollback: "none" }],
    });
    expect(await exporting(" --generate-rollback")).toMatchObject({ rollback: "proven" });
    expect(project.read("out/rollback.sql")).toMatch(/GENERATED[\s\S]*Drops column name/);
    for (const file of ["upgrade", "rollback"])
      expect(await project.runFile("test", `out/${file}.sql`)).toMatchObject({ code: 0 });
    expect(await project.targets.test.query("SELECT name FROM users")).toEqual([]);
    expect(await project.versions("test")).toEqual([]);
  });

  test("a loss that no text shows is read off the schemas", async () => {
    const dropping = "concat('ALTER TABLE users DR', 'OP name')";
    const hidden = isMysql
      ? `SET @s = ${dropping}; PREPARE s FROM @s; EXECUTE s;`
      : `DO $$ BEGIN EXECUTE ${dropping}; END $$;`;
    const project = await create({ "1_tidy.sql": hidden }, "CREATE TABLE users (id int, name text)");
    expect(await project.signalbox("apply app@test --yes")).toMatchObject({
      code: 4,
      err: expect.stringMatching(/danger destroy-data: Column name of .* is gone/),
    });
  });
});
