import { cpSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { postgresRecipe } from "@/lib/embedded/postgres-recipe";
import { testOn } from "@/lib/testing/engines";
import { DIALECTS, dumpWithClient, lacks } from "@/lib/testing/programs";
import { createProject, sharedScratch } from "@/lib/testing/projects";
import { addApplication, createUsers, migration, railsUrl } from "@/lib/testing/rails";
import { postgresServers, useServer } from "@/lib/testing/schema-servers";

const MIGRATIONS = join(import.meta.dirname, "../../testing/rails-migrations");

/** Without Rails' own two tables, whose definitions differ between its versions. */
function vendorDump({ address }) {
  const own = ["schema_migrations", "ar_internal_metadata"];
  const flags =
    address.dialect === "postgres"
      ? own.map((table) => `--exclude-table=${table}`)
      : [
          "--skip-comments",
          "--hex-blob",
          ...own.map((table) => `--ignore-table=${address.database}.${table}`),
        ];
  const dump = String(dumpWithClient(address, flags)).replace(/^\\(?:un)?restrict .*/gm, "");
  // Rails 6.1 restates the table's own collation when it changes a column, and MySQL 8 remembers that.
  return dump.replaceAll(" CHARACTER SET utf8mb4 COLLATE utf8mb4_0900_ai_ci", "");
}

describe.each(DIALECTS)("the bundled ActiveRecord on %s", (dialect) => {
  const onPostgres = testOn("postgres", dialect);
  const onMysql = testOn("mysql", dialect);
  // Debian's pg_dump reads no newer server than its own.
  const server = postgresServers.find(({ name }) => dialect === "postgres" && name === "postgres15");
  if (server) useServer(server);
  const scratch = sharedScratch(dialect);
  const create = (migrations, database = {}) => createProject(dialect, { migrations, scratch, database });

  test.skipIf(lacks("rails") || lacks("postgres15"))(
    "builds the schema and the rows that Debian's Rails builds",
    async () => {
      const settings = { environments: ["ours", "theirs"], scratch };
      const project = addApplication(await createProject(server?.name ?? dialect, settings));
      for (const folder of ["both", dialect])
        cpSync(join(MIGRATIONS, folder), join(project.root, "db/migrate"), { recursive: true });
      const { ours, theirs } = project.targets;

      const exported = await project.signalbox("export app@ours --out out", { PATH: "" });
      expect(exported.out + exported.err).toMatch(
        /recorded from the bundled ActiveRecord 8\.[\s\S]*Way back: Proven/,
      );
      expect(await project.runFile("ours", "out/upgrade.sql")).toMatchObject({ code: 0 });
      expect(await project.rails("theirs", "db:migrate")).toMatchObject({ code: 0 });
      expect(vendorDump(ours)).toContain("living_writers");
      expect(vendorDump(ours)).toBe(vendorDump(theirs));
      expect(await project.versions("ours")).toEqual(await project.versions("theirs"));
    },
  );

  onMysql("stops a statement that never ends", async () => {
    const wait = dialect === "mysql" ? "sleep(600)" : "pg_sleep(600)";
    const project = await create(migration(1, "wait", `def up\nexecute "SELECT ${wait}"\nend`), {
      rails: { time_limit: "2s" },
    });
    const { code, err } = await project.signalbox("export app@test --out out");
    expect(err).toMatch(
      /time_limit: 1_wait did not end within 2.0 s[\s\S]*databases\.app\.rails\.time_limit/,
    );
    expect(code).toBe(1);
  });

  onPostgres("reaches only scratch, whatever a model connects to", async () => {
    const project = await create({});
    const { address, execute, query } = project.targets.test;
    await execute("CREATE TABLE users (id int)", "INSERT INTO users VALUES (7)");
    const [[name, text]] = Object.entries(
      migration(
        1,
        "escape",
        `def up\nUser.establish_connection("${railsUrl(address)}")\nUser.delete_all\nend`,
      ),
    );
    project.write(`db/migrate/${name}`, text);
    expect(await project.signalbox("export app@test --out out")).toMatchObject({
      code: 4,
      err: expect.stringContaining("second connection"),
    });
    expect(await query("SELECT id FROM users")).toEqual([{ id: 7 }]);
  });
});

describe.skipIf(lacks("psql"))("on the bundled ActiveRecord", () => {
  const scratch = sharedScratch("postgres");
  const create = (migrations) =>
    createProject("postgres", { migrations, scratch, database: { rails: { time_limit: "3s" } } });

  test.each([
    [
      "rescues the want of a model",
      "(Account.delete_all rescue nil)",
      2,
      /needs Account, [\s\S]*1_odd\.rb:4[\s\S]*databases\.app\.rails\.app/,
    ],
    [
      "rescues the want of a gem",
      'begin; require "sidekiq"; rescue LoadError; end',
      2,
      /needs the library sidekiq, [\s\S]*1_odd\.rb:4/,
    ],
    ["wants a gem that is only a stub", 'require "nokogiri"', 2, /needs the library nokogiri/],
    ["looks for a model by name", '("Account".constantize rescue nil)', 2, /needs Account/],
    ["starts a thread", "Thread.new { create_table(:a) }", 2, /needs threads/],
    [
      "cannot be parsed",
      "create_table(:a) { |t| t.string :b ]",
      1,
      /SyntaxError: syntax error[^\n]*\nIt is at db\/migrate\/1_odd\.rb:4/,
    ],
    ["never ends", "loop {}", 1, /1_odd did not end within 3.0 s/],
    [
      "writes a file",
      'File.write(File.join(__dir__, "left"), "")',
      1,
      /Read-only file system[\s\S]*1_odd\.rb:4/,
    ],
  ])("a migration that %s is told so at its line", async (_, line, code, words) => {
    const project = await create(migration(1, "odd", `def up\n${line}\nend`));
    const result = await project.signalbox("export app@test --out out");
    expect(result).toMatchObject({ code, err: expect.stringMatching(words) });
    expect(result.err).not.toContain("/bundle/");
    expect(project.has("db/migrate/left")).toBe(false);
  });

  test("a migration has the variables of rails.env, and the plan notes what no statement shows", async () => {
    const body = `def up
count = User.update_all(name: ENV.fetch("GREETING"))
raise "lost" unless connection.pool.db_config.database == connection.current_database
end`;
    const migrations = { ...createUsers, ...migration(2, "greet", body) };
    const database = { rails: { env: { GREETING: "hello" } } };
    const project = await createProject("postgres", { migrations, scratch, database });
    await project.signalbox("export app@test --out out");
    expect(project.read("out/upgrade.sql")).toMatch(/how many rows[\s\S]*reads variables[\s\S]*'hello'/);
  });
});

describe("a recent rehearsal", () => {
  // A server's roles go into a rehearsal, and other tests make roles on the shared one at any moment.
  const server = "postgres with no other users";
  useServer({ name: server, recipe: () => postgresRecipe({ durable: false }) });

  test("is used again only if nothing that went into it has changed", async () => {
    const view = migration(2, "view", 'def up\nexecute File.read(File.join(__dir__, "../view.sql"))\nend');
    const migrations = { ...createUsers, ...view };
    const project = await createProject("postgres", {
      migrations,
      scratch: sharedScratch("postgres"),
      server,
    });
    project.write("db/view.sql", "CREATE VIEW first AS SELECT 1");
    expect((await project.signalbox("export app@test --out out")).err).toContain("Starting Rails");
    expect((await project.signalbox("plan app@test")).err).not.toContain("Starting Rails");

    await project.targets.test.execute("CREATE ROLE newcomer");
    expect((await project.signalbox("export app@test --out again")).err).toContain("Starting Rails");

    project.write("db/view.sql", "CREATE VIEW second AS SELECT 1");
    expect((await project.signalbox("apply app@test --yes")).err).toContain("Starting Rails");
    expect(await project.targets.test.query("SELECT * FROM second")).toHaveLength(1);
  });
});
