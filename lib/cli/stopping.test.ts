import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { makePlan } from "@/lib/plans/make-plan";
import { queueRun } from "@/lib/runs/queue-run";
import { watchRun } from "@/lib/runs/watch-run";
import { addPerson, tokenOf } from "@/lib/testing/people";
import { SIGNALBOX } from "@/lib/testing/programs";
import { createProject, openContext, sharedScratch } from "@/lib/testing/projects";
import { wiretap } from "@/lib/testing/wiretap";
import { eventually } from "@/lib/testing/worker";

const ADD_AGE = "ALTER TABLE users ADD age int";

async function create() {
  const project = await createProject("postgres", {
    migrations: { "1_age.sql": `${ADD_AGE};` },
    scratch: sharedScratch("postgres"),
    database: { drift: { every: "off" } },
  });
  const database = project.targets.test;
  await database.execute("CREATE TABLE users (id int)");
  const context = await openContext(project);
  const stored = await makePlan(context, { target: "app@test", request: { origin: "migrations" } });
  return { project, database, context, stored };
}

function start({ root, env }, command, more = {}) {
  const options = { cwd: root, env: { ...process.env, ...env, ...more } };
  const child = spawn(process.execPath, [SIGNALBOX, ...command.split(" ")], options);
  const started = { child, out: "", err: "", closed: once(child, "close") };
  child.stdout.on("data", (text) => {
    started.out += text;
  });
  child.stderr.on("data", (text) => {
    started.err += text;
  });
  onTestFinished(() => child.kill("SIGKILL") && started.closed);
  return started;
}

/** Holds the run's statement on the server from `begin` until `meanwhile` has ended. */
function duringStatement(database, begin, meanwhile) {
  return database.pool.pin(async (session) => {
    await session.execute("BEGIN");
    await session.execute("SELECT * FROM users");
    const started = await begin();
    const waiting = "SELECT FROM pg_locks WHERE relation = 'users'::regclass AND NOT granted";
    await eventually(async () => expect(await session.query(waiting)).toHaveLength(1));
    await meanwhile(started);
    await session.execute("ROLLBACK");
    return started;
  });
}

function eventsIn(log) {
  const lines = log.trim().split("\n");
  return lines.map((line) => JSON.parse(line));
}

test.each(["worker", "serve --port 0"])(
  "SIGTERM lets %s finish its statement and record it",
  async (command) => {
    const { project, database, context, stored } = await create();
    const begin = () => queueRun(context, { stored, accepted: ["all"] }).then(() => start(project, command));
    const server = await duringStatement(database, begin, async (started) => {
      started.child.kill("SIGTERM");
      await eventually(() => expect(started.err).toContain("stop.waiting"));
    });

    expect(await server.closed).toEqual([0, null]);
    expect(await watchRun(context, 1)).toMatchObject({ status: "applied" });
    expect(await database.query("SELECT age FROM users")).toEqual([]);
    expect(eventsIn(server.err).slice(-2)).toMatchObject([
      { level: "info", time: expect.stringMatching(/Z$/), event: "run.ended", run: 1, status: "applied" },
      { event: "stop.done" },
    ]);
  },
);

test("SIGTERM has apply cancel its statement and record that, also when npm repeats the signal", async () => {
  const { project, database, context } = await create();
  const begin = () => start(project, "apply app@test --yes --accept all");
  const apply = await duringStatement(database, begin, async (started) => {
    started.child.stderr.once("data", () => started.child.kill("SIGTERM"));
    started.child.kill("SIGTERM");
    await started.closed;
  });

  expect(await apply.closed).toEqual([1, null]);
  expect(await watchRun(context, 1)).toMatchObject({ status: "failed", problem: { code: "cancelled" } });
  expect(await project.versions("test")).toEqual([]);
});

test("a command that goes through a server waits for it to come back, and reports its run", async () => {
  const { project, database, context } = await create();
  const server = start(project, "serve --port 0");
  await eventually(() => expect(server.err).toContain("server.ready"));
  const { port } = eventsIn(server.err).find(({ event }) => event === "server.ready");
  const line = await wiretap({ ...database.address, port });
  const SIGNALBOX_TOKEN = await tokenOf(await addPerson(context, "pipeline", "operator"), "apply");

  const command = `apply app@test --yes --server http://127.0.0.1:${new URL(line.url).port}`;
  const begin = () => start(project, command, { SIGNALBOX_TOKEN });
  const apply = await duringStatement(database, begin, async (started) => {
    await eventually(() => expect(started.err).toContain("Applying"));
    line.setDown(true);
    await eventually(() => expect(started.err).toContain("Waiting up to"));
  });
  line.setDown(false);

  expect(await apply.closed).toEqual([0, null]);
  expect(apply.out).toContain("Applied 1 migration");
});

test("the log of serve is JSON, and holds no link, token or password", async () => {
  const project = await createProject("postgres", { database: { drift: { every: "off" } } });
  const server = start(project, "serve --port 0", { SIGNALBOX_LOG_LEVEL: "debug" });
  await eventually(() => expect(server.out).toContain("is ready"));
  const [link, url, secret] = /(http\S+)\/sign-in\/(\S+)/.exec(server.out);
  const password = project.targets.test.address.password.reveal();
  const paths = [`/signin/${secret}`, "/api/v1/sbx_token", `/api/v1/status?code=${secret}`, `/x/${password}`];
  for (const address of [link, ...paths.map((path) => url + path)]) await (await fetch(address)).text();
  server.child.kill("SIGTERM");
  await server.closed;

  expect(eventsIn(server.err)).toContainEqual(
    expect.objectContaining({ event: "request", method: "GET", path: "/sign-in/***", status: 200 }),
  );
  for (const hidden of [secret, "sbx_token", password]) expect(server.err).not.toContain(hidden);
  expect(server.out).not.toContain("next.config");
});
