import { spawn } from "node:child_process";
import { chmodSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { parseAddress, revealUrl } from "@/lib/config/address";
import { idOf } from "@/lib/dialects/activity";
import { dialects } from "@/lib/dialects/dialects";
import { makePlan } from "@/lib/plans/make-plan";
import { sweepScratchServers, withScratchDatabase } from "@/lib/rehearsal/scratch-database";
import { scratchName } from "@/lib/rehearsal/sweep";
import { administer } from "@/lib/targets/administer";
import { addPerson } from "@/lib/testing/people";
import { DIALECTS, lacks } from "@/lib/testing/programs";
import { createProject, openContext, sharedScratch } from "@/lib/testing/projects";
import { ended, eventually, startWorker } from "@/lib/testing/worker";
import { cancelRun } from "./cancel-run";
import { queueRun } from "./queue-run";
import { resumeInput } from "./resolve-run";
import { startRun } from "./start-run";
import { watchRun } from "./watch-run";

const ADD_AGE = { "1_age.sql": "ALTER TABLE users ADD age int;" };

async function create(dialect, scratch, { migrations = ADD_AGE, afterConnect = [] } = {}) {
  const project = await createProject(dialect, {
    migrations,
    scratch,
    database: { drift: { every: "off" } },
  });
  const database = project.targets.test;
  project.config.databases.app.targets.test = { url: database.url, after_connect: afterConnect };
  project.saveConfig();
  await database.execute("CREATE TABLE users (id int)", "INSERT INTO users VALUES (1), (1)");
  const context = await openContext(project);
  const stored = await makePlan(context, { target: "app@test", request: { origin: "migrations" } });
  const whileBlocked = (work) =>
    database.pool.pin(async (session) => {
      await session.execute("BEGIN");
      await session.execute("SELECT * FROM users");
      return work(await idOf(session, dialects[dialect].activity));
    });
  return { project, database, context, whileBlocked, input: { stored, accepted: ["all"] } };
}

describe.each(DIALECTS)("a run on %s", (dialect) => {
  const scratch = sharedScratch(dialect);

  test("shows who blocks it, is cancelled on the server, and can then go on", async () => {
    const { context, input, whileBlocked } = await create(dialect, scratch);
    await whileBlocked(async (blocker) => {
      const { id, ended } = await startRun(context, input);
      await eventually(async () =>
        expect((await watchRun(context, id)).live.blockers).toMatchObject([{ id: blocker }]),
      );
      await cancelRun(context, id);
      expect(await ended).toMatchObject({
        code: "cancelled",
        message: expect.stringContaining("cancelled 1_age"),
      });
      expect((await watchRun(context, id)).milliseconds).toBeLessThan(9000);
    });
    expect(await (await startRun(context, await resumeInput(context, 1))).ended).toBeUndefined();
    expect((await watchRun(context, 2)).verification.verified).toBe(true);
  });

  test("gives way when it cannot have a lock, and tries again", async () => {
    const afterConnect = [
      dialect === "mysql" ? "SET SESSION lock_wait_timeout = 1" : "SET lock_timeout = '200ms'",
    ];
    const { context, input, whileBlocked } = await create(dialect, scratch, { afterConnect });
    const run = await whileBlocked(async () => {
      const started = await startRun(context, input);
      await eventually(async () => expect((await watchRun(context, 1)).live.retries).toBeGreaterThan(0));
      return started;
    });
    expect(await run.ended).toBeUndefined();
    expect((await watchRun(context, 1)).statements.items.map(({ state }) => state)).toEqual([
      "done",
      "done",
      "done",
    ]);
  });

  test("sweeps only the scratch databases that are its own and have no owner left", async () => {
    const [orphan, ...others] = [
      scratchName(),
      "signalbox_scratch_notes",
      `signalbox_scratch_${"0".repeat(20)}`,
    ];
    const address = parseAddress(scratch[dialect]);
    const project = { targets: [], fleets: [], scratch: { [dialect]: address } };
    const { databases } = dialects[dialect];
    await withScratchDatabase({ project, dialect: dialects[dialect] }, (inUse) =>
      administer(dialects[dialect], { name: "", address }, async (session) => {
        for (const name of [orphan, ...others]) await databases.create(session, name, {});
        await sweepScratchServers(project);
        expect(await databases.exists(session, orphan)).toBe(false);
        for (const name of [inUse.address.database, ...others])
          expect(await databases.exists(session, name)).toBe(true);
      }),
    );
  });
});

describe("a run", () => {
  const scratch = sharedScratch("postgres");

  test("that is scheduled waits for its time, and then needs its operator's role still", async () => {
    const { project, context, input } = await create("postgres", scratch);
    const [leaver, stayer] = [
      await addPerson(context, "leaver", "operator"),
      await addPerson(context, "stayer", "operator"),
    ];
    const inSeconds = (seconds) => new Date(Date.now() + 1000 * seconds);
    const ids = [
      await queueRun(stayer, input, inSeconds(1)),
      await queueRun(leaver, input, inSeconds(1)),
      await queueRun(stayer, input, inSeconds(1)),
    ];
    const due = inSeconds(3);
    ids.push(await queueRun(stayer, input, due));
    await cancelRun(context, ids[0]);
    await context.store.pool.query("DELETE FROM grants WHERE user_id = $1", [leaver.actor.userId]);
    await context.store.pool.query("UPDATE runs SET started_at = now() - interval '1 hour' WHERE id = $1", [
      ids[2],
    ]);

    await startWorker(project);
    const runs = await Promise.all(ids.map((id) => ended(context, id)));
    expect(runs.map(({ problem }) => problem?.code)).toEqual([
      "cancelled",
      "forbidden",
      "run_missed",
      undefined,
    ]);
    expect(new Date(runs[3].startedAt) >= due).toBe(true);
  });

  test("notices the invalid index of a failed build, which no later run takes for finished", async () => {
    const migrations = {
      "1_unique.sql":
        "-- signalbox:no-transaction\nCREATE UNIQUE INDEX CONCURRENTLY IF NOT EXISTS one ON users (id);",
    };
    const { project, database, context, input } = await create("postgres", scratch, { migrations });
    expect((await (await startRun(context, input)).ended).message).toContain(
      "DROP INDEX CONCURRENTLY public.one",
    );
    await database.execute("TRUNCATE users");
    expect(await project.signalbox("apply app@test --yes")).toMatchObject({
      code: 4,
      err: expect.stringContaining("invalid_index"),
    });
    expect(await project.signalbox("resolve app@test --resume --yes")).toMatchObject({ code: 0 });
    expect(
      await database.query("SELECT indisvalid FROM pg_index WHERE indrelid = 'users'::regclass"),
    ).toEqual([{ indisvalid: true }]);
  });

  test("says so if it leaves another schema than its rehearsal did", async () => {
    const migrations = {
      "1_odd.sql": "DO $$ BEGIN IF EXISTS (SELECT FROM users) THEN CREATE TABLE odd (); END IF; END $$;",
    };
    const { project } = await create("postgres", scratch, { migrations });
    expect(await project.signalbox("apply app@test --yes")).toMatchObject({
      code: 0,
      err: expect.stringMatching(/Not verified: .*public.odd/),
    });
  });

  test.skipIf(lacks("pgbouncer"))(
    "is refused through a pool of transactions, and works through one of sessions",
    async () => {
      const { project, database } = await create("postgres", scratch);
      const { host, port, user, password } = database.address;
      const server = `host=${host} port=${port} user=${user} password=${password.reveal()} dbname=${database.name}`;
      const settings = `unix_socket_dir = ${project.root}\nlisten_port = ${port}\nauth_type = any`;
      const pools = ["transaction", "session"].map((mode) => `by_${mode} = ${server} pool_mode=${mode}`);
      project.write("pgbouncer.ini", `[databases]\n${pools.join("\n")}\n[pgbouncer]\n${settings}`);
      chmodSync(project.root, 0o1777);
      const pooler = spawn(
        "/usr/sbin/pgbouncer",
        [...(process.getuid() === 0 ? ["-u", "nobody"] : []), "pgbouncer.ini"],
        { cwd: project.root },
      );
      onTestFinished(() => void pooler.kill("SIGKILL"));
      await eventually(() => expect(project.has(`.s.PGSQL.${port}`)).toBe(true));

      const applyThrough = (name) => {
        project.config.databases.app.targets.test = revealUrl({
          ...database.address,
          host: project.root,
          database: name,
        });
        project.saveConfig();
        return project.signalbox("apply app@test --yes");
      };
      expect(await applyThrough("by_transaction")).toMatchObject({
        code: 4,
        err: expect.stringContaining("transaction_pooler"),
      });
      expect(await applyThrough("by_session")).toMatchObject({ code: 0 });
    },
  );
});
