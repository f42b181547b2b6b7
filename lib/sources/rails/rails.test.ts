import { describe, expect, test } from "vitest";
import { readPair } from "@/lib/compare/read-pair";
import { saveAsMigration } from "@/lib/compare/take-changes";
import { dialects } from "@/lib/dialects/dialects";
import { testOn } from "@/lib/testing/engines";
import { DIALECTS, lacks } from "@/lib/testing/programs";
import { createProject, openContext, sharedScratch } from "@/lib/testing/projects";
import { addApplication, createUsers, migration, railsUrl, WITH_APPLICATION } from "@/lib/testing/rails";
import { railsSource } from "./source";

describe.skipIf(lacks("rails")).each(DIALECTS)("Rails on %s", (dialect) => {
  const onPostgres = testOn("postgres", dialect);
  const onMysql = testOn("mysql", dialect);
  const scratch = sharedScratch(dialect);

  async function create(migrations, environments = ["ours"]) {
    const all = { ...createUsers, ...migrations };
    const settings = { migrations: all, environments, scratch, database: WITH_APPLICATION };
    return addApplication(await createProject(dialect, settings));
  }

  async function withUsers(migrations) {
    const project = await create(migrations);
    await project.rails("ours", "db:migrate VERSION=1");
    await project.targets.ours.execute("INSERT INTO users (id, name) VALUES (7, 'kept')");
    return project;
  }

  test("the bundle leaves the schema, rows and history that Rails leaves", async () => {
    const project = await create(
      {
        ...migration(
          2,
          "add_admin",
          `def up\nUser.create!(name: "o'k \\\\ $1 ? é")\nend\ndef down\nUser.delete_all\nend`,
        ),
        ...migration(3, "rename_name", "def change\nrename_column :users, :name, :login\nend"),
        ...migration(
          4,
          "second_thoughts",
          `def up
            User.transaction(requires_new: true) { execute "INSERT INTO users (id, login) VALUES (50, 'undone')"; raise ActiveRecord::Rollback }
            begin
              User.transaction(requires_new: true) { execute "INSERT INTO nowhere VALUES (1)" }
            rescue ActiveRecord::StatementInvalid
            end
          end`,
        ),
      },
      ["ours", "theirs"],
    );
    const exported = await project.signalbox("export app@ours --out out");
    expect(exported.out + exported.err).toContain("Way back: Proven");
    expect(project.read("out/upgrade.sql")).not.toMatch(/undone|nowhere/);
    expect(await project.runFile("ours", "out/upgrade.sql")).toMatchObject({ code: 0 });
    expect(await project.rails("theirs", "db:migrate")).toMatchObject({ code: 0 });

    expect(await project.signalbox("dump app@ours")).toEqual(await project.signalbox("dump app@theirs"));
    for (const sql of ["SELECT * FROM users", "SELECT value FROM ar_internal_metadata"]) {
      const theirs = await project.targets.theirs.query(sql);
      expect(theirs).toHaveLength(1);
      expect(await project.targets.ours.query(sql)).toEqual(theirs);
    }
    expect((await project.rails("ours", "db:migrate:status")).out.match(/^ +up /gm)).toHaveLength(4);
  });

  onMysql("what Rails migrated has no drift, and changes saved from a comparison run in Rails", async () => {
    const loop = migration(2, "tidy", "def change\nUser.find_each(&:touch)\nend");
    const project = await create(loop, ["ours", "theirs"]);
    await Promise.all(["ours", "theirs"].map((environment) => project.rails(environment, "db:migrate")));
    await project.targets.theirs.execute(
      "ALTER TABLE users ADD note varchar(40) DEFAULT '#{a} \\\\ \nSQL\n  b'",
      "CREATE VIEW notes AS SELECT note FROM users",
    );
    expect((await project.signalbox("drift app@ours --check")).out).toContain("No drift");
    expect((await project.signalbox("drift app@theirs --check")).code).toBe(3);

    const { project: opened } = await openContext(project);
    const pair = await readPair(opened, { from: "app@ours", to: "app@theirs", omissions: {} });
    expect(saveAsMigration(opened, pair, {}, "add notes")).toEqual(["db/migrate/3_add_notes.rb"]);
    expect(await project.rails("ours", "db:migrate")).toMatchObject({ code: 0 });
    expect((await project.signalbox("diff app@ours app@theirs")).out).toContain("the same schema");
    expect(await project.rails("ours", "db:rollback")).toMatchObject({ code: 0 });
    expect(await project.targets.ours.query("SELECT note FROM users").catch(() => "gone")).toBe("gone");
  });

  test("each migration whose SQL depends on rows is refused by name, with its tables", async () => {
    const lines = {
      loops: "User.find_each { |user| user.update!(name: 'x') }",
      uses_an_id: "execute \"UPDATE users SET name = 'of-#{User.create!.id}'\"",
      needs_no_rows: "User.update_all(name: 'x')",
      shuffles: `execute("SELECT id FROM users ORDER BY ${dialect === "mysql" ? "rand" : "random"}()").each {}`,
      reads_a_copy: `execute "${dialect === "mysql" ? "CREATE TABLE kept SELECT *" : "SELECT * INTO kept"} FROM users"; select_all("SELECT * FROM kept")`,
      rescues:
        'create_table(:notes) { |t| t.references :user, foreign_key: true }; (User.transaction(requires_new: true) { execute "INSERT INTO notes (user_id) VALUES (7)" } rescue nil)',
      fails_for_want: "User.find(7)",
    };
    const files = Object.entries(lines).map(([name, line], at) =>
      migration(at + 2, name, `def up\n${line}\nend`),
    );
    const project = await withUsers(Object.assign({}, ...files));
    const { code, err } = await project.signalbox("export app@ours --out out");
    expect(err.replaceAll("public.", "")).toContain(
      "2_loops reads rows of users, so its SQL depends on data that the scratch copy does not hold.\n" +
        "So does that of 3_uses_an_id (no table), 5_shuffles (users), 6_reads_a_copy (users), 7_rescues (users) and 8_fails_for_want (users).\n" +
        "It is at db/migrate/2_loops.rb:4.",
    );
    expect(code).toBe(4);
    expect(project.has("out")).toBe(false);
  });

  onPostgres("a migration that goes round Active Record is refused", async () => {
    const project = await create(migration(2, "bypass", "def up\nconnection.raw_connection\nend"));
    const { code, err } = await project.signalbox("export app@ours --out out");
    expect(err).toMatch(/raw_connection[\s\S]*2_bypass\.rb:4/);
    expect(code).toBe(4);
  });

  onPostgres("code that was let run on the target cannot open another connection there", async () => {
    const body =
      "def up\nUser.find_each { User.establish_connection(ENV['DATABASE_URL']); User.delete_all }\nend";
    const project = await withUsers(migration(2, "escape", body));
    const { code, err } = await project.signalbox("apply app@ours --as-code --accept all --yes");
    expect(err).toMatch(/code_failed: 2_escape failed on app@ours .*second connection/);
    expect(code).toBe(1);
    expect(await project.targets.ours.query("SELECT name FROM users")).toEqual([{ name: "kept" }]);
  });

  onMysql("SQL that does not depend on rows is applied to them", async () => {
    const project = await withUsers(
      migration(2, "shout", "def up\nUser.update_all('name = upper(name)')\nend"),
    );
    expect(await project.signalbox("apply app@ours --yes")).toMatchObject({ code: 0 });
    expect(await project.targets.ours.query("SELECT name FROM users")).toEqual([{ name: "KEPT" }]);
  });

  onMysql("a bundle recorded over an empty table stops if the table has gained rows", async () => {
    const project = await create(migration(2, "touch_users", "def up\nUser.find_each(&:destroy)\nend"));
    await project.rails("ours", "db:migrate VERSION=1");
    await project.signalbox("export app@ours --out out");
    await project.targets.ours.execute("INSERT INTO users (name) VALUES ('late')");
    expect((await project.runFile("ours", "out/upgrade.sql")).err).toMatch(
      /right only while .*users.* is empty/,
    );
    expect(await project.versions("ours")).toEqual(["1"]);
  });

  onMysql("the way back stops at an irreversible migration", async () => {
    const project = await create({
      ...migration(2, "one_way", "def change\nexecute 'SELECT 1'\nend"),
      ...migration(3, "add_age", "def change\nadd_column :users, :age, :integer\nend"),
    });
    await project.signalbox("apply app@ours --yes --out out");
    expect(project.read("out/rollback.sql").replaceAll(/\n-- +/g, " ")).toContain(
      "stops at 2_one_way, which is irreversible",
    );
    const refused = await project.signalbox("rollback app@ours --step 2 --yes --accept all");
    expect(refused).toMatchObject({ code: 4, err: expect.stringContaining("--step 1") });
    await project.runFile("ours", "out/rollback.sql");
    expect(await project.versions("ours")).toEqual(["1", "2"]);
  });

  onMysql("an error in Ruby is shown at its line", async () => {
    const project = await create(migration(2, "typo", "def change\nadd_colum :users, :age, :integer\nend"));
    const { code, err } = await project.signalbox("export app@ours --out out");
    expect(err).toMatch(/NoMethodError.*add_colum[\s\S]*2_typo\.rb:4/);
    expect(code).toBe(1);
  });

  onMysql("a model that connects to the real database reaches only scratch", async () => {
    const project = await withUsers({});
    const url = railsUrl(project.targets.ours.address);
    const body = `def up\nUser.establish_connection("${url}")\nUser.delete_all\nend`;
    for (const [name, text] of Object.entries(migration(2, "escape", body)))
      project.write(`db/migrate/${name}`, text);

    expect(await project.signalbox("export app@ours --out out")).toMatchObject({
      code: 4,
      err: expect.stringContaining("second connection"),
    });
    expect(await project.targets.ours.query("SELECT name FROM users")).toEqual([{ name: "kept" }]);
  });

  test("the lock is the one that Rails takes", async () => {
    const project = await create({});
    await project.signalbox("export app@ours --out out");
    await project.targets.ours.pool.pin(async (session) => {
      await session.execute(`SELECT ${dialects[dialect].lock.take(railsSource.lockOf())}`);
      expect((await project.rails("ours", "db:migrate")).err).toContain("ConcurrentMigrationError");
      expect((await project.runFile("ours", "out/upgrade.sql")).err).toContain(
        "another migration is running",
      );
      expect(await project.signalbox("apply app@ours --yes")).toMatchObject({
        code: 4,
        err: expect.stringContaining("lock_held"),
      });
    });
    expect(await project.versions("ours")).toEqual([]);
  });
});
