import { createHmac } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect } from "@playwright/test";
import { listenOnLoopback } from "@/lib/core/listen";
import { run, SIGNALBOX } from "@/lib/testing/programs";
import { fillIn, findRoutes } from "./entrances";
import { button, makeToken, openDialog, test, withSession } from "./fixtures";

const SECRET = "Signing-secret-1";

/** It fails the first request, so that one delivery must be tried again. */
async function startReceiver() {
  const received = [];
  let hasFailed = false;
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const { "webhook-id": id, "webhook-timestamp": time, "webhook-signature": signature } = request.headers;
    const isSigned =
      signature === `v1,${createHmac("sha256", SECRET).update(`${id}.${time}.${body}`).digest("base64")}`;
    if (hasFailed) received.push({ ...JSON.parse(body), isSigned });
    response.writeHead(hasFailed ? 200 : 503).end();
    hasFailed = true;
  });
  const port = await listenOnLoopback(server.unref());
  return { received, url: `http://127.0.0.1:${port}/Hook-path-9` };
}

async function wholeStore(address) {
  return withSession(address, async (session) => {
    const tables = await session.query(
      "SELECT format('%I.%I', schemaname, relname) AS name FROM pg_stat_user_tables",
    );
    const rows = [];
    for (const { name } of tables) rows.push(await session.query(`SELECT t::text FROM ${name} t`));
    return JSON.stringify(rows);
  });
}

test("a pipeline with only a token plans, waits for approval, exports and applies; no secret gets out", async ({
  page,
  serve,
  postgres,
}, info) => {
  test.slow();
  const receiver = await startReceiver();
  const project = await serve({
    migrations: { "1_orders<!channel>.sql": "CREATE TABLE orders AS SELECT NULL::int AS id;" },
    environments: ["production"],
    otherTargets: {
      dead: "postgres://me:Planted-secret-1@127.0.0.1:1/shop",
      wrong: `postgres://postgres:Planted-secret-2@127.0.0.1:${postgres.port}/postgres`,
    },
    drift: { every: "2s" },
    config: { webhooks: { chat: { url: receiver.url, secret: SECRET } } },
  });
  const { url } = project;
  const token = await makeToken(
    await project.person("deployer", "operator in all environments"),
    url,
    "apply",
  );
  const seen = [];
  const cwd = info.outputPath("empty");
  mkdirSync(cwd);
  const signalbox = async (command, env = { SIGNALBOX_TOKEN: token }) => {
    const result = await run(process.execPath, [SIGNALBOX, ...command.split(" "), "--server", url], {
      cwd,
      env,
    });
    seen.push(result.out, result.err);
    return result;
  };

  expect(await signalbox("status", {})).toMatchObject({
    code: 2,
    err: expect.stringContaining("needs a token"),
  });
  expect(await signalbox("status", { SIGNALBOX_TOKEN: "sbx_wrong" })).toMatchObject({ code: 4 });
  expect((await signalbox("status")).out).toMatch(/shop@production +0 applied, 1 pending/);
  expect((await signalbox("plan shop@production")).out).toContain(`${url}/plans/1`);
  expect(await signalbox("apply shop@production --yes")).toMatchObject({
    code: 4,
    err: expect.stringContaining(`${url}/plans/1`),
  });

  await page.goto(`${url}/plans/1`);
  await openDialog(page, "Approve…");
  await button(page, "Approve").click();
  await expect(page.getByText("Approved by admin")).toBeVisible();
  await signalbox("export shop@production --out sql");
  expect(readFileSync(join(cwd, "sql/upgrade.sql"), "utf8")).toContain("admin <admin@example.test>");
  expect(await signalbox("apply shop@production --yes")).toMatchObject({ code: 0 });
  expect(await signalbox("status shop@production --check")).toMatchObject({ code: 0 });

  await project.execute("production", "CREATE TABLE by_hand ()");
  project.write(
    "2_fails.sql",
    "DELETE FROM orders WHERE false; ALTER TABLE orders ADD CHECK (id IS DISTINCT FROM 7);",
  );
  await project.execute("production", "INSERT INTO orders VALUES (7)");
  const override = await signalbox("apply shop@production --yes --accept all --override outage", {
    SIGNALBOX_TOKEN: await makeToken(page, url, "override"),
  });
  expect(override).toMatchObject({ code: 1, err: expect.stringContaining("2_fails was rolled back") });

  const events = ["approved", "drift", "failed", "finished", "override", "review_asked", "review_asked"];
  await expect
    .poll(() => receiver.received.map(({ event }) => event).sort(), { timeout: 60_000 })
    .toEqual(events);
  expect(receiver.received.every(({ isSigned }) => isSigned)).toBe(true);
  expect(receiver.received.find(({ event }) => event === "approved").text).toContain(
    "1_orders&lt;!channel&gt;",
  );

  for (const route of findRoutes().filter((each) => each.startsWith("GET "))) {
    for (const target of ["production", "dead", "wrong"]) {
      const path = `${fillIn(route.slice(4))}?from=shop@production&to=shop@production`.replace(
        "production",
        target,
      );
      seen.push(
        await (await page.request.get(url + path, { headers: { authorization: `Bearer ${token}` } })).text(),
      );
    }
  }
  seen.push(...readdirSync(join(cwd, "sql")).map((name) => readFileSync(join(cwd, "sql", name), "utf8")));
  const all = [
    ...seen,
    project.output(),
    JSON.stringify(receiver.received),
    await wholeStore(project.store),
  ].join();
  expect(all).toContain("did not let user");
  for (const secret of [postgres.password.reveal(), "Planted-secret", SECRET, "Hook-path", token])
    expect(all.includes(secret), secret).toBe(false);
});
