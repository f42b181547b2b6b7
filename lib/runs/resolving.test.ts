import { expect, test } from "vitest";
import { giveReview } from "@/lib/approvals/give-review";
import { dialects } from "@/lib/dialects/dialects";
import { makePlan } from "@/lib/plans/make-plan";
import { readBody } from "@/lib/sources/sql/body";
import { addPerson } from "@/lib/testing/people";
import { createProject, openContext, sharedScratch } from "@/lib/testing/projects";
import { judgeStep } from "./judge-step";
import { markOutcome, resumeInput } from "./resolve-run";
import { startRun } from "./start-run";
import { watchRun } from "./watch-run";

const scratch = sharedScratch("postgres");
const NO_TRANSACTION = "-- signalbox:no-transaction\n";
/** It fails only where there are rows, and so not in rehearsal. */
const FAILS = "SELECT 1 / (n - n) FROM tally;";

async function create(sql, environment = "test") {
  const project = await createProject("postgres", {
    migrations: { "1_a.sql": sql },
    scratch,
    environments: [environment],
  });
  const database = project.targets[environment];
  await database.execute("CREATE TABLE tally AS VALUES (1), (1)", "ALTER TABLE tally RENAME column1 TO n");
  const context = await openContext(project);
  const plan = () => makePlan(context, { target: `app@${environment}`, request: { origin: "migrations" } });
  const run = async (input, as = context) => (await startRun(as, { accepted: ["all"], ...input })).ended;
  return { project, database, context, plan, run };
}

test("a block that has committed a part is unknown, whatever invalid index lies about", async () => {
  const { database, context, plan, run } = await create(
    `${NO_TRANSACTION}DO $$ BEGIN UPDATE tally SET n = 2; COMMIT; PERFORM 1 / (n - n) FROM tally; END $$;`,
  );
  await database.execute("CREATE UNIQUE INDEX CONCURRENTLY old ON tally (n)").catch(() => {});
  await run({ stored: await plan() });
  await expect(resumeInput(context, 1)).rejects.toThrow("It is unknown whether statement 2");
});

test("a write that stays is not repeated in other words, nor by an older run, until someone says so", async () => {
  const { project, database, context, plan, run } = await create(
    `${NO_TRANSACTION}UPDATE tally SET n=n*10; ${FAILS}`,
  );
  await run({ stored: await plan() });
  project.remove("db/migrate/1_a.sql");
  project.write("db/migrate/2_b.sql", "update tally set n = 10 * n;");
  expect(await run({ stored: await plan() })).toMatchObject({ code: "run_unresolved" });
  await markOutcome(context, 1, "undone");
  expect(await run({ stored: await plan() })).toBeUndefined();
  expect(await database.query("SELECT DISTINCT n FROM tally")).toEqual([{ n: 100 }]);
});

test("a run cannot be resumed once a later one has begun", async () => {
  const { context, plan, run } = await create(`CREATE ROLE passing; SET ROLE passing; RESET ROLE; ${FAILS}`);
  const stored = await plan();
  for (const id of [1, 2]) {
    await run({ stored });
    expect((await watchRun(context, id)).standing.sentences).toEqual(["No statement of 1_a stays."]);
  }
  expect((await run(await resumeInput(context, 1))).message).toContain("run 2 has been at app@test since");
});

test("leaving out an approved statement takes an override", async () => {
  const { context, plan, run } = await create(`${NO_TRANSACTION}${FAILS} DROP TABLE tally;`, "production");
  const [stored, admin] = [await plan(), await addPerson(context, "admin", "admin")];
  await giveReview(admin, { planId: stored.id, digest: stored.digest, verdict: "approved", note: "" });
  await run({ stored });
  await expect(resumeInput(context, 1, { from: 3 })).rejects.toThrow("would leave out or repeat");
  const input = await resumeInput(context, 1, { from: 3, override: "checked by hand" });
  await expect(run(input)).rejects.toThrow("may not override");
  expect(await run(input, admin)).toBeUndefined();
});

test.each([
  [
    ["done", "done", "undone"],
    ["undone", "undone", "undone"],
  ],
  [
    ["done", "running"],
    ["undone", "undone"],
  ],
  [
    ["done", "done", "running"],
    ["unknown", "unknown", "unknown"],
  ],
  [
    ["done", "done", "done"],
    ["done", "done", "done"],
  ],
])("a migration's own transaction that is journalled as %j is %j", (journalled, judged) => {
  const statements = ["BEGIN", "UPDATE tally SET n = 2", "COMMIT"].map((sql) => ({ sql, role: "migration" }));
  expect(
    judgeStep({
      dialect: dialects.postgres,
      step: { statements },
      journalled,
      tablesWithoutTransactions: [],
    }),
  ).toEqual(judged);
});

test("what others create meanwhile is not taken for a statement's effect", async () => {
  const { database } = await create("");
  const trace = () =>
    database.pool.look((session) =>
      dialects.postgres.activity.traceOf(session, "CREATE INDEX i ON tally (n)"),
    );
  const before = await trace();
  await database.execute("CREATE TABLE other (id int PRIMARY KEY)");
  expect(await trace()).toBe(before);
  await database.execute("CREATE INDEX i ON tally (n)");
  expect(await trace()).not.toBe(before);
});

test("a migration may not leave a transaction open behind our back", () => {
  const file = { text: `${NO_TRANSACTION}SET autocommit=0; COMMIT;`, shownAs: "1_a.sql" };
  expect(() => readBody(dialects.mysql, file)).toThrow(
    "1_a.sql:2: after this, transactions would start with no BEGIN",
  );
});
