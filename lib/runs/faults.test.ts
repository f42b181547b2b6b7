import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { searchEvents } from "@/lib/audit/search";
import { parseAddress } from "@/lib/config/address";
import { makePlan } from "@/lib/plans/make-plan";
import { isLockHeld } from "@/lib/targets/migration-lock";
import { DIALECTS } from "@/lib/testing/programs";
import { createProject, openContext, sharedScratch } from "@/lib/testing/projects";
import { wiretap } from "@/lib/testing/wiretap";
import { ended, eventually, startWorker } from "@/lib/testing/worker";
import { examineRun } from "./examine-run";
import { queueRun } from "./queue-run";
import { resumeInput } from "./resolve-run";
import { startRun } from "./start-run";
import { listRuns } from "./stored-run";
import { watchRun } from "./watch-run";

const INSERT_ALONE = "INSERT INTO tally VALUES (3)";

/** In the order that a run meets them, so that each resumed run gets as far as the next. */
const MOMENTS = [
  ["before", "CREATE TABLE first"],
  ["after", "CREATE TABLE first"],
  ["after", "'one'"],
  ["after", "VALUES (2)"],
  ["after", "'two'"],
  ["before", "COMMIT"],
  ["after", "COMMIT"],
  ["before", "third ON"],
  ["after", "third ON"],
  ["before", INSERT_ALONE],
  ["after", INSERT_ALONE],
  ["before", "'three'"],
  ["after", "'three'"],
];

describe.each(DIALECTS)("on %s", (dialect) => {
  const scratch = sharedScratch(dialect);
  const isMysql = dialect === "mysql";
  const migrations = {
    "1_one.sql": "-- signalbox:no-transaction\nCREATE TABLE first (id int);",
    "2_two.sql": "INSERT INTO tally VALUES (2);",
    "3_three.sql": `-- signalbox:no-transaction\nCREATE INDEX ${isMysql ? "" : "CONCURRENTLY"} third ON tally (n);\n${INSERT_ALONE};`,
  };

  async function create() {
    const project = await createProject(dialect, {
      migrations,
      scratch,
      database: { drift: { every: "off" } },
    });
    const database = project.targets.test;
    await database.execute("CREATE TABLE tally (n int)");
    const [line, store] = [
      await wiretap(database.address),
      await wiretap(parseAddress(project.env.SIGNALBOX_STORE_URL)),
    ];
    project.config.databases.app.targets.test = line.url;
    project.saveConfig();
    const context = await openContext(project);
    const stored = await makePlan(context, { target: "app@test", request: { origin: "migrations" } });
    return { project, database, line, store, context, stored };
  }

  async function effectsOn({ query }) {
    const rows = async (sql) =>
      (await query(sql).catch(() => [])).map((row) => String(Object.values(row)[0]));
    const [tally, history] = [
      await rows("SELECT n FROM tally ORDER BY n"),
      await rows("SELECT name FROM signalbox_migrations"),
    ];
    const indexes = await rows(
      isMysql ? "SHOW INDEX FROM tally" : "SELECT 1 FROM pg_indexes WHERE indexname = 'third'",
    );
    const shown = {
      "CREATE TABLE first": (await rows("SELECT count(*) FROM first")).length > 0,
      "VALUES (2)": tally.includes("2"),
      "third ON": indexes.length > 0,
      [INSERT_ALONE]: tally.includes("3"),
      ...Object.fromEntries(["one", "two", "three"].map((name) => [`'${name}'`, history.includes(name)])),
    };
    return { tally, shown };
  }

  /** Holds what the run says against what the server shows, and gives the input that resumes it. */
  async function audit({ context, database, stored }, id) {
    await ended(context, id);
    await eventually(async () => expect((await examineRun(context, id)).aftermath).not.toBeNull());
    const [target] = context.project.targets;
    expect(await database.pool.look((session) => isLockHeld(session, target, stored.plan.source))).toBe(
      false,
    );

    const { statements, standing } = await watchRun(context, id);
    const { shown } = await effectsOn(database);
    const texts = stored.plan.forward.steps.flatMap((step) => step.statements.map(({ sql }) => sql));
    for (const [text, isThere] of Object.entries(shown)) {
      const { state } = statements.items[texts.findIndex((sql) => sql.includes(text))];
      if (state === "unknown") expect(text).toBe(INSERT_ALONE);
      else expect([text, state === "done" || state === "earlier"]).toEqual([text, isThere]);
    }
    if (!standing.next) return undefined;
    if (standing.next.statement) return resumeInput(context, id);
    await expect(resumeInput(context, id)).rejects.toThrow("It is unknown whether statement 2 of 3_three");
    return resumeInput(context, id, { from: shown[INSERT_ALONE] ? 3 : 2 });
  }

  async function expectAllOnce({ database }) {
    const { tally, shown } = await effectsOn(database);
    expect(tally).toEqual(["2", "3"]);
    expect(Object.values(shown)).not.toContain(false);
  }

  test("a worker is killed at each step of a run", async () => {
    const setting = await create();
    const { project, line, context, stored } = setting;
    let input = { stored, accepted: [] };
    for (const [when, text] of MOMENTS) {
      const id = await queueRun(context, input);
      const starting = startWorker(project);
      await line.at(when, text, async () => (await starting).kill().then(() => "cut"));
      input = await audit(setting, id);
      expect((await watchRun(context, id)).status).toBe("interrupted");
    }
    expect(input).toBeUndefined();
    await expectAllOnce(setting);
    expect(await searchEvents(context, { action: "run.resolved" }, 99)).toHaveLength(MOMENTS.length - 1);
  });

  test("the target's connection is cut in each statement", async () => {
    const setting = await create();
    const { line, context, stored } = setting;
    let input = { stored, accepted: [] };
    for (const [when, text] of MOMENTS) {
      void line.at(when, text, () => "cut");
      const run = await startRun(context, input);
      expect(await run.ended).toMatchObject({ code: "statement_failed" });
      input = await audit(setting, run.id);
    }
    await expectAllOnce(setting);
  });

  test("the store goes away in the middle, and a new plan may not repeat what stays", async () => {
    const setting = await create();
    const { project, line, store, context } = setting;
    void line.at("after", INSERT_ALONE, async () => {
      store.setDown(true);
      await sleep(100);
      setTimeout(() => store.setDown(false), 500);
    });
    const { code, err } = await project.signalbox("apply app@test --yes", { SIGNALBOX_STORE_URL: store.url });
    expect([code, err]).toEqual([1, expect.stringContaining("journal_failed")]);
    await audit(setting, 1);

    expect((await project.signalbox("apply app@test --yes")).err).toContain(
      "Run 1 may have left it half done",
    );
    await setting.database.execute(isMysql ? "DROP INDEX third ON tally" : "DROP INDEX third");
    expect(await project.signalbox("apply app@test --yes")).toMatchObject({
      code: 4,
      err: expect.stringContaining("run_unresolved"),
    });
    expect((await project.signalbox("resolve app@test")).out).toMatch(
      /statements 1 and 2 took effect[\s\S]*2 +done +INSERT/,
    );
    expect((await project.signalbox("resolve app@test --resume --yes")).err).toContain(
      "the schema has changed since",
    );

    await setting.database.execute("CREATE INDEX third ON tally (n)");
    expect(await project.signalbox("resolve app@test --as applied --yes")).toMatchObject({ code: 0 });
    await expectAllOnce(setting);
    expect((await watchRun(context, 1)).resolution).toContain("marked 3_three as applied");
  });

  test("twenty applies at once, on two workers, run each migration once", async () => {
    const setting = await create();
    const { project, context, stored } = setting;
    await Promise.all([startWorker(project), startWorker(project)]);
    const ids = await Promise.all(
      Array.from({ length: 20 }, () => queueRun(context, { stored, accepted: [] })),
    );
    for (const id of ids) await ended(context, id);
    const statuses = (await listRuns(context, {}, 20)).map(({ status }) => status);
    expect(statuses.sort()).toEqual(["applied", ...Array(19).fill("refused")]);
    await expectAllOnce(setting);
  });
});
