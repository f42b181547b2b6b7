import { describe, expect, test } from "vitest";
import { makePlan } from "@/lib/plans/make-plan";
import { createProject, openContext, sharedScratch } from "@/lib/testing/projects";
import { startRun } from "./start-run";
import { watchRun } from "./watch-run";

const scratch = sharedScratch("postgres");
const request = { origin: "migrations" };

async function create(environment, migrations = { "1_users.sql": "CREATE TABLE users (id int);" }) {
  const project = await createProject("postgres", { migrations, scratch, environments: [environment] });
  const context = await openContext(project);
  const plan = () => makePlan(context, { target: `app@${environment}`, request });
  const apply = async (stored) => (await startRun(context, { stored, accepted: ["rows-do-not-fit"] })).ended;
  return { project, context, plan, apply, database: project.targets[environment] };
}

describe("a run", () => {
  test.each([
    ["its schema changed", ({ database }) => database.execute("CREATE TABLE by_hand (id int)")],
    ["db/migrate/1_users.sql changed", ({ project }) => project.write("db/migrate/1_users.sql", "SELECT 1;")],
    [
      "its history gained 0",
      async ({ project }) => {
        project.write("db/migrate/0_earlier.sql", "SELECT 1;");
        await project.signalbox("apply app@test --yes --to 0");
      },
    ],
  ])("is refused after %s", async (reason, change) => {
    const setting = await create("test");
    const stored = await setting.plan();
    await change(setting);
    expect(await setting.apply(stored)).toMatchObject({
      code: "plan_stale",
      message: expect.stringContaining(reason),
    });
    await expect(setting.database.query("SELECT * FROM users")).rejects.toThrow("does not exist");
  });

  test("cannot be repeated after the target was put back", async () => {
    const { plan, apply, database } = await create("test");
    const stored = await plan();
    await apply(stored);
    await database.execute("DROP TABLE users, signalbox_migrations");
    expect(await apply(stored)).toMatchObject({
      code: "plan_stale",
      message: expect.stringContaining("already applied"),
    });
  });

  test("journals what was done, undone and never begun", async () => {
    const { context, plan, apply, database } = await create("test", {
      "1_first.sql": "SELECT 1;",
      "2_second.sql": "SELECT 2; ALTER TABLE users ALTER id SET NOT NULL; SELECT 3;",
    });
    await database.execute("CREATE TABLE users AS SELECT NULL::int AS id");
    await apply(await plan());
    const { status, statements } = await watchRun(context, 1);
    expect(status).toBe("failed");
    expect(statements.items.map(({ state }) => state)).toEqual([
      "done",
      "done",
      "done",
      "undone",
      "failed",
      "waiting",
      "waiting",
    ]);
  });
});
