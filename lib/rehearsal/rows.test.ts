import { describe, expect, test } from "vitest";
import { giveReview } from "@/lib/approvals/give-review";
import { makePlan } from "@/lib/plans/make-plan";
import { readFreshness } from "@/lib/plans/read-freshness";
import { startRun } from "@/lib/runs/start-run";
import { watchRun } from "@/lib/runs/watch-run";
import { testOn } from "@/lib/testing/engines";
import { addPerson } from "@/lib/testing/people";
import { DIALECTS } from "@/lib/testing/programs";
import { createProject, openContext, sharedScratch } from "@/lib/testing/projects";
import { migration } from "@/lib/testing/rails";

const shout = migration(
  1,
  "shout",
  "def up\nUser.find_each { |user| user.update!(name: user.name.upcase) }\nend",
);

const ODD_COLUMNS = {
  postgres: {
    types: "seen timestamptz, photo bytea, tags text[], twice int GENERATED ALWAYS AS (id * 2) STORED",
    values: `'2020-01-02 03:04:05.678+02', '\\xff00', '{"a b",NULL}'`,
  },
  mysql: {
    types: "seen timestamp(3) NULL, photo blob, tags set('a', 'b'), twice int AS (id * 2)",
    values: "'2020-01-02 03:04:05.678', X'ff00', 'a,b'",
  },
};

describe.each(DIALECTS)("a migration that reads rows, on %s", (dialect) => {
  const onPostgres = testOn("postgres", dialect);
  const onMysql = testOn("mysql", dialect);
  const scratch = sharedScratch(dialect);

  /** Users 7 and 8, each in a team of their own. */
  async function create(migrations, environment = "test") {
    const project = await createProject(dialect, { migrations, scratch, environments: [environment] });
    const { execute, query } = project.targets[environment];
    const { types, values } = ODD_COLUMNS[dialect];
    await execute(
      "CREATE TABLE teams (id int PRIMARY KEY)",
      `CREATE TABLE users (id int PRIMARY KEY, team int, name text, ${types}, FOREIGN KEY (team) REFERENCES teams (id) ON DELETE CASCADE)`,
      "INSERT INTO teams VALUES (1), (2)",
      `INSERT INTO users (id, team, name, seen, photo, tags) VALUES (7, 1, 'o''é', ${values}), (8, 2, 'b', NULL, NULL, NULL)`,
    );
    const names = async () => (await query("SELECT name FROM users ORDER BY id")).map(({ name }) => name);
    return { ...project, execute, names };
  }

  test("is exported from a copy of them, in a bundle that runs only while they are unchanged", async () => {
    const describing =
      "def up\nUser.find_each { |u| u.update!(name: [u.name, u.seen&.sec, u.photo&.bytes, u.tags&.size, u.twice].join(' ')) }\nend";
    const project = await create(migration(1, "describe", describing));
    const exported = await project.signalbox("export app@test --out out --copy-rows");
    expect(exported.out + exported.err).toMatch(/REAL DATA.* rows of (public.)?users, and/);
    expect(project.read("out/upgrade.sql")).toContain("REAL DATA");

    await project.execute("UPDATE users SET photo = 'x' WHERE id = 8");
    expect((await project.runFile("test", "out/upgrade.sql")).err).toMatch(/rows of .*users have changed/);
    await project.execute("UPDATE users SET photo = NULL WHERE id = 8");
    expect(await project.runFile("test", "out/upgrade.sql")).toMatchObject({ code: 0 });
    expect(await project.names()).toEqual([`o'é 5 255 0 ${dialect === "mysql" ? 3 : 2} 14`, "b    16"]);
  });

  onPostgres("also gets a copy of the table whose deletion would reach those rows", async () => {
    const body =
      'def up\nexecute "DELETE FROM teams WHERE id = 1"\nUser.update_all(name: User.count.to_s)\nend';
    const project = await create(migration(1, "count", body));
    expect(await project.signalbox("apply app@test --copy-rows --accept all --yes")).toMatchObject({
      code: 0,
    });
    expect(await project.names()).toEqual(["1"]);
  });

  onPostgres("is not recorded from values that scratch drew at random", async () => {
    const draw = dialect === "mysql" ? "uuid()" : "gen_random_uuid()";
    const body = `def up\nexecute "UPDATE users SET name = ${draw}"\nUser.find_each { |u| u.update!(name: u.name.upcase) }\nend`;
    const project = await create(migration(1, "draw", body));
    expect(await project.signalbox("export app@test --out out --copy-rows")).toMatchObject({
      code: 4,
      err: expect.stringContaining("drew at random for users"),
    });
  });

  onMysql(
    "is not copied from a protected target unless allowed, nor beyond the limit, and goes stale",
    async () => {
      const project = await create(shout, "production");
      const planning = () => project.signalbox("plan app@production --copy-rows");
      expect(await planning()).toMatchObject({
        code: 4,
        err: expect.stringContaining("environments.production.copy_rows"),
      });

      project.config.environments = { production: { copy_rows: "1kB" } };
      project.saveConfig();
      await project.execute(`UPDATE users SET name = '${"x".repeat(1000)}' WHERE id = 8`);
      expect(await planning()).toMatchObject({ code: 4, err: expect.stringContaining("copy_too_large") });

      await project.execute("UPDATE users SET name = 'b' WHERE id = 8");
      expect(await planning()).toMatchObject({ code: 0 });
      const context = await openContext(project);
      expect(await readFreshness(context, 3)).toEqual({ state: "fresh" });
      await project.execute("DELETE FROM users WHERE id = 8");
      expect(await readFreshness(context, 3)).toMatchObject({
        state: "stale",
        reason: expect.stringContaining("users changed"),
      });
    },
  );

  onPostgres("runs as code once its file is approved, and the run has its SQL", async () => {
    const later = migration(2, "add_age", "def change\nadd_column :users, :age, :integer\nend");
    const project = await create({ ...shout, ...later }, "production");
    const context = await openContext(project);
    const stored = await makePlan(context, {
      target: "app@production",
      request: { origin: "migrations", rows: "code" },
    });
    const { id: planId, digest, plan } = stored;
    expect(plan.forward.steps.map(({ code }) => code?.reads.length)).toEqual([1, undefined]);
    await giveReview(await addPerson(context, "reviewer", "approver"), {
      planId,
      digest,
      verdict: "approved",
      note: "",
    });
    expect((await project.signalbox("export app@production --out out --as-code")).err).toContain("runs_code");
    const run = async () => (await startRun(context, { stored, accepted: ["run-as-code"] })).ended;

    const approved = project.read("db/migrate/1_shout.rb");
    project.write("db/migrate/1_shout.rb", approved.replace("upcase", "reverse"));
    expect(await run()).toMatchObject({ code: "plan_stale" });
    project.write("db/migrate/1_shout.rb", approved);
    expect(await run()).toBeUndefined();

    expect(await project.names()).toEqual(["O'É", "B"]);
    expect(await project.versions("production")).toEqual(["1", "2"]);
    const sent = (await watchRun(context, 2)).statements.items.map(({ opening }) => opening);
    expect(sent.filter((sql) => /^UPDATE .users. SET/.test(sql))).toEqual([
      expect.stringContaining("É"),
      expect.stringContaining("'B'"),
    ]);
  });

  onMysql("says what stays when it fails as code", async () => {
    const body =
      "def up\nUser.find_each { |user| user.id == 7 ? user.update!(name: 'first') : raise('no more') }\nend";
    const project = await create(migration(1, "halt", body));
    const { code, err } = await project.signalbox("apply app@test --as-code --accept all --yes");
    // On MySQL, Rails puts no transaction around a migration.
    const [stays, first] =
      dialect === "mysql" ? ["1 of its changes stays", "first"] : ["None of its changes stays", "o'é"];
    expect(err).toContain(`RuntimeError: no more\nIt is at db/migrate/1_halt.rb:4. ${stays}.`);
    expect(code).toBe(1);
    expect(await project.names()).toEqual([first, "b"]);
    const { statements } = await watchRun(await openContext(project), 1);
    const update = statements.items.find(({ opening }) => opening.startsWith("UPDATE"));
    expect(update.state).toBe(dialect === "mysql" ? "done" : "undone");
  });
});
