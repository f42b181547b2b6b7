import { describe, expect, test } from "vitest";
import { searchEvents } from "@/lib/audit/search";
import { testOn } from "@/lib/testing/engines";
import { DIALECTS, run, SIGNALBOX } from "@/lib/testing/programs";
import { createProject, openContext, sharedScratch } from "@/lib/testing/projects";
import { createUsers, migration } from "@/lib/testing/rails";

const SEEDS = `
teams:
  - { id: 5, name: "O'Neill \\\\ ; --", code: 01234, facts: { big: 12345678901234567890, list: [a] } }
users:
  - &first { id: 1, team: 5, active: true }
  - { <<: *first, id: 2, active: null }
`;

describe.each(DIALECTS)("tasks on %s", (dialect) => {
  const onPostgres = testOn("postgres", dialect);
  const onMysql = testOn("mysql", dialect);
  const scratch = sharedScratch(dialect);
  const counter = dialect === "mysql" ? "int AUTO_INCREMENT" : "int GENERATED ALWAYS AS IDENTITY";
  const migrations = {
    "1_teams.sql": `CREATE TABLE teams (id ${counter} PRIMARY KEY, name text, code text, facts json);`,
    "2_users.sql":
      "CREATE TABLE users (id int PRIMARY KEY, team int, active boolean, FOREIGN KEY (team) REFERENCES teams (id));",
  };

  async function create(environments = ["development"], seeds = SEEDS) {
    const database = { schema: "db/structure.sql", seeds: "db/seeds.yml" };
    const project = await createProject(dialect, { migrations, environments, scratch, database });
    project.write("db/seeds.yml", seeds);
    const { query } = project.targets[environments[0]];
    const typing = (command, input) =>
      run(process.execPath, [SIGNALBOX, ...command.split(" ")], {
        cwd: project.root,
        env: project.env,
        input,
      });
    return {
      ...project,
      query,
      typing,
      ids: async (table) => (await query(`SELECT id FROM ${table} ORDER BY id`)).map(({ id }) => id),
    };
  }

  test("setup builds and seeds, truncate keeps the history, and reset starts from the dump", async () => {
    const project = await create();
    const { signalbox, query, ids } = project;
    expect((await signalbox("drop app@development --yes")).out).toContain("Dropped");
    expect((await signalbox("setup app@development")).out).toMatch(
      /Created[\s\S]*Applied 2 migrations[\s\S]*Seeded/,
    );
    expect(await query("SELECT name, code, concat(facts) AS facts FROM teams")).toEqual([
      { name: "O'Neill \\ ; --", code: "01234", facts: '{"big": 12345678901234567890, "list": ["a"]}' },
    ]);
    await query("INSERT INTO teams (name) VALUES ('next')");
    expect(await signalbox("seed app@development --yes")).toMatchObject({ code: 0 });
    expect((await signalbox("setup app@development")).out).toContain("set up already");
    expect([await ids("teams"), await ids("users")]).toEqual([
      [5, 6],
      [1, 2],
    ]);

    expect(await project.typing("truncate app@development", "app@development\n")).toMatchObject({ code: 0 });
    await query("INSERT INTO teams (name) VALUES ('anew')");
    expect([await ids("teams"), await ids("users")]).toEqual([[1], []]);
    expect((await signalbox("version app@development")).out).toBe("2\n");

    await signalbox("dump app@development");
    expect((await signalbox("new app add notes")).out).toBe("db/migrate/3_add_notes.sql\n");
    expect((await signalbox("reset app@development --yes")).out).toMatch(
      /Loaded db\/structure.sql.\nApplied 1 migration /,
    );
    expect(await ids("teams")).toEqual([5]);
    expect(await searchEvents(await openContext(project), { action: "database.dropped" }, 9)).toHaveLength(2);
  });

  onMysql("nothing is destroyed on a protected target, without the name, or for a broken file", async () => {
    const project = await create(["production", "test"]);
    const { production, test: forTests } = project.targets;
    project.config.databases.app.targets.alias = production.url;
    project.saveConfig();
    await production.execute("CREATE TABLE kept (id int)");
    for (const command of [
      "drop app@production",
      "reset app@production",
      "truncate app@production",
      "setup app@production",
      "drop app@alias",
      "apply app@alias",
    ]) {
      expect(await project.signalbox(`${command} --yes`)).toMatchObject({
        code: 4,
        err: expect.stringContaining("protected_target"),
      });
    }
    await forTests.execute("CREATE TABLE kept (id int)");
    expect(await project.typing("drop app@test", "y\n")).toMatchObject({ code: 4 });
    expect(await project.signalbox("setup app@test")).toMatchObject({
      code: 4,
      err: expect.stringContaining("--yes"),
    });
    project.write("db/structure.sql", "CREATE TABLE a (b text DEFAULT 'open");
    expect((await project.signalbox("reset app@test --yes")).err).toContain("db/structure.sql:1");
    for (const { query } of [production, forTests]) expect(await query("SELECT * FROM kept")).toEqual([]);

    project.remove("db/structure.sql");
    expect((await project.signalbox("setup app@test --yes")).out).not.toContain("Seeded");
    expect(await forTests.query("SELECT * FROM teams")).toEqual([]);

    project.config.databases.other = { targets: { test: forTests.url } };
    project.saveConfig();
    expect((await project.signalbox("truncate app@test --yes")).err).toContain(
      "shares its database with other@test",
    );
  });

  test("a date in seeds is refused unless its year comes first", async () => {
    const project = await create(["development"], "days:\n  - { label: 01/02/03, at: 2003-02-01 }");
    const type = dialect === "mysql" ? "datetime(6)" : "timestamptz";
    project.write("db/migrate/3_days.sql", `CREATE TABLE days (label text, day date, at ${type});`);
    expect(await project.signalbox("setup app@development --yes")).toMatchObject({ code: 0 });

    for (const cell of ["day: 01/02/03", "at: 1.2.2003 10:00"]) {
      project.write("db/seeds.yml", `days:\n  - { ${cell} }`);
      expect((await project.signalbox("seed app@development --yes")).err).toMatch(
        /db\/seeds.yml:2: The server would guess which part of .* is the day/,
      );
    }
    expect(await project.targets.development.query("SELECT label FROM days")).toEqual([
      { label: "01/02/03" },
    ]);
  });

  onMysql(
    "seeds reach a protected target only as a plan, and a fault in them is shown at its line",
    async () => {
      const project = await create(["production"], "teams:\n  - { id: 1 }\n  - { nmae: x }");
      await project.signalbox("export app@production --out out");
      await project.runFile("production", "out/upgrade.sql");
      expect((await project.signalbox("seed app@production --yes")).err).toMatch(
        /db\/seeds.yml:3: .*has no column nmae.\n +Did you mean name/,
      );

      for (const [text, cause] of [
        ["teams:\n  - { id:\u00a01 }", /db\/seeds.yml:2: .*holds a no-break space/],
        [`teams:\n  - facts: ${"[".repeat(100_000)}`, /db\/seeds.yml:2: .*nested more than 100 deep/],
      ]) {
        project.write("db/seeds.yml", text);
        expect((await project.signalbox("seed app@production --yes")).err).toMatch(cause);
      }

      project.write("db/seeds.yml", SEEDS);
      expect(await project.signalbox("seed app@production --yes")).toMatchObject({
        code: 4,
        err: expect.stringContaining("not_approved"),
      });
      expect(await project.ids("teams")).toEqual([]);
      await project.signalbox("export app@production --seeds --out out");
      expect(await project.runFile("production", "out/upgrade.sql")).toMatchObject({ code: 0 });
      expect(await project.ids("users")).toEqual([1, 2]);
    },
  );

  onPostgres(
    "schema.rb and seeds.rb set a database up as Rails would, and it can be compared with the file",
    async () => {
      const later = migration(3, "add_age", "def change\nadd_column :users, :age, :integer\nend");
      const database = { schema: "db/schema.rb", seeds: "db/seeds.rb" };
      const project = await createProject(dialect, {
        migrations: { ...createUsers, ...later },
        environments: ["development"],
        scratch,
        database,
      });
      project.write(
        "db/schema.rb",
        "ActiveRecord::Schema[7.1].define(version: 1) do\ncreate_table(:users, force: :cascade) { |t| t.string :name }\nend",
      );
      project.write(
        "db/seeds.rb",
        "class User < ActiveRecord::Base; end\nUser.create!(age: User.find_or_create_by!(name: 'first').id)",
      );
      const { query } = project.targets.development;

      expect(await project.signalbox("setup app@development")).toMatchObject({ code: 0 });
      expect(await project.versions("development")).toEqual(["1", "3"]);
      expect(await query("SELECT age FROM users ORDER BY id")).toEqual([{ age: null }, { age: 1 }]);
      expect(await query("SELECT value FROM ar_internal_metadata")).toEqual([{ value: "development" }]);
      const { changes } = JSON.parse(
        (await project.signalbox("diff db/schema.rb app@development --json")).out,
      );
      expect(changes.filter(({ kind }) => kind !== "table")).toMatchObject([
        { action: "add", name: expect.stringMatching(/users\.age$/) },
      ]);

      project.write("db/seeds.rb", "# Users\rUser.create!\r");
      expect((await project.signalbox("seed app@development --yes")).err).toContain(
        "db/seeds.rb ends its lines with a carriage return alone",
      );

      await query("UPDATE ar_internal_metadata SET value = 'production'");
      expect((await project.signalbox("drop app@development --yes")).err).toContain(
        "on record as that of production",
      );
    },
  );

  test("create honours the encoding and the collation", async () => {
    const project = await create();
    const { url, name } = project.targets.development;
    const [settings, sql, found] =
      dialect === "mysql"
        ? [
            { encoding: "latin1", collation: "latin1_bin" },
            "SELECT @@collation_database AS found",
            "latin1_bin",
          ]
        : [
            { encoding: "LATIN1", collation: "C", ctype: "POSIX" },
            `SELECT pg_encoding_to_char(encoding) AS found FROM pg_database WHERE datname = '${name}'`,
            "LATIN1",
          ];
    project.config.databases.app.targets.development = { url, ...settings };
    project.saveConfig();
    await project.signalbox("drop app@development --yes");
    expect((await project.signalbox("create app@development")).out).toContain("Created");
    expect(await project.query(sql)).toEqual([{ found }]);
  });
});
