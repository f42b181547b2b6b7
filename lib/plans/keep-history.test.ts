import { describe, expect, test } from "vitest";
import { revealUrl } from "@/lib/config/address";
import { Secret } from "@/lib/core/secret";
import { markOutcome } from "@/lib/runs/resolve-run";
import { startRun } from "@/lib/runs/start-run";
import { watchRun } from "@/lib/runs/watch-run";
import { readStatus } from "@/lib/targets/status";
import { DIALECTS } from "@/lib/testing/programs";
import { createProject, openContext, sharedScratch } from "@/lib/testing/projects";
import { migration } from "@/lib/testing/rails";
import { wiretap } from "@/lib/testing/wiretap";
import { makePlan } from "./make-plan";

async function create(dialect, migrations) {
  const project = await createProject(dialect, { migrations, scratch: sharedScratch(dialect) });
  const database = project.targets.test;
  await database.execute("CREATE TABLE theirs (n int)");
  const line = await wiretap(database.address);
  project.config.databases.app.targets.test = { url: line.url, history: "store" };
  project.saveConfig();
  const context = await openContext(project);
  const run = async (request = { origin: "migrations" }) => {
    const stored = await makePlan(context, { target: "app@test", request });
    return (await startRun(context, { stored, accepted: ["all"] })).ended;
  };
  const applied = async () => (await readStatus(context.project, "app@test")).applied.length;
  const where = dialect === "mysql" ? "DATABASE()" : "'public'";
  const tables = () =>
    database.query(`SELECT 1 FROM information_schema.tables WHERE table_schema = ${where}`);
  return { project, database, line, context, run, applied, tables };
}

describe.each(DIALECTS)("a database on %s that is not ours", (dialect) => {
  test("gains no table, and a break between the two commits is found out or called unknown", async () => {
    const migrations = {
      "1_fill.sql": "INSERT INTO theirs VALUES (1);",
      "2_more.sql": "INSERT INTO theirs VALUES (2);",
    };
    const { database, line, context, run, applied, tables } = await create(dialect, migrations);
    void line.at("after", "COMMIT", () => "cut");
    await run();
    if (dialect === "mysql") {
      expect((await watchRun(context, 1)).standing.sentences[0]).toContain(
        "It is unknown whether statement 1",
      );
      expect(await run()).toMatchObject({ code: "run_unresolved" });
      await markOutcome(context, 1, "applied");
    }
    expect(await applied()).toBe(1);
    expect(await run()).toBeUndefined();
    expect(await database.query("SELECT n FROM theirs ORDER BY n")).toEqual([{ n: 1 }, { n: 2 }]);
    expect([await applied(), (await tables()).length]).toEqual([2, 1]);
  });

  test("is dumped, compared and watched for drift by an account that may only read", async () => {
    const project = await createProject(dialect, {
      scratch: sharedScratch(dialect),
      database: { migrations: [] },
    });
    const { address, name, execute, url } = project.targets.test;
    const account =
      dialect === "mysql" ? `${name} IDENTIFIED BY 'only reads'` : `${name} PASSWORD 'only reads'`;
    await execute(
      "CREATE TABLE theirs (n int)",
      `CREATE USER ${account}`,
      `GRANT SELECT ON theirs TO ${name}`,
    );
    project.config.databases.app.targets.test = revealUrl({
      ...address,
      user: name,
      password: new Secret("only reads"),
    });
    project.saveConfig();
    expect((await project.signalbox("dump app@test")).out).toMatch(/CREATE TABLE \S*theirs/);
    expect(await project.signalbox(`diff app@test ${url} --check`)).toMatchObject({ code: 0 });
    await project.signalbox("drift app@test --accept-baseline");
    await execute("ALTER TABLE theirs ADD sneaked int");
    expect(await project.signalbox("drift app@test --check")).toMatchObject({
      code: 3,
      out: expect.stringContaining("sneaked"),
    });
  });
});

test("a Rails migration is applied and undone with its history in the store", async () => {
  const { project, run, applied, tables } = await create(
    "postgres",
    migration(1, "add_note", "def change\nadd_column :theirs, :note, :text\nend"),
  );
  expect(await run()).toBeUndefined();
  expect(await project.versions("test")).toEqual(["1"]);
  expect(await run({ origin: "rollback", steps: 1 })).toBeUndefined();
  expect([await applied(), (await tables()).length]).toEqual([0, 1]);
  await expect(project.targets.test.query("SELECT note FROM theirs")).rejects.toThrow();
});
