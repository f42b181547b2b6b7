import { expect } from "@playwright/test";
import { digestOf } from "@/lib/core/hash";
import { dialects } from "@/lib/dialects/dialects";
import { fingerprint } from "@/lib/schema/fingerprint";
import { callAction, fillIn, findActions, findRoutes, perform } from "./entrances";
import { test as base, button, PASSWORD, withSession } from "./fixtures";

const test = base.extend({
  /** Makes a browser that has cookies and no page. */
  newCaller: async ({ browser }, use) => {
    const made = [];
    await use(async () => {
      made.push(await browser.newContext());
      return made.at(-1);
    });
    for (const context of made) await context.close();
  },
});

const TARGET = "shop@production";
const ROLES = ["viewer", "author", "approver", "operator", "admin"];

// Who gets through. The five roles are held in production, `outsider` is the admin of staging alone,
// and `root` is the admin of all environments.
const VIEWERS = [...ROLES, "root"];
const PLANNERS = ["author", "operator", "admin", "root"];
const OPERATORS = ["operator", "admin", "root"];
const SIGNED_IN = [...VIEWERS, "outsider"];
const ANYONE = [...SIGNED_IN, "stranger", "forger"];

const request = { target: TARGET, request: { origin: "migrations" } };
const view = { from: TARGET, to: TARGET, ignore: "" };

/** Each with arguments that reach its check, and where possible then fail, so that little changes. */
const actionsWith = (seen) => ({
  "account#addToken": [SIGNED_IN, { name: "", scopes: [], environment: "*", days: 1 }],
  "account#removeToken": [SIGNED_IN, 999],
  "account#setPassword": [SIGNED_IN, "", ""],
  "apply#apply": [OPERATORS, 1, { accepted: [] }],
  "baseline#makeBaseline": [["root"], TARGET],
  "connections#disconnect": [["root"], "no such pool"],
  "download#download": [VIEWERS, 1],
  "drift#acceptAsBaseline": [OPERATORS, TARGET, "another fingerprint"],
  "drift#checkDrift": [PLANNERS, TARGET],
  "people#changeRoles": [["root"], "nobody", []],
  "people#disablePerson": [["root"], "nobody", true],
  "people#invitePerson": [["root"], "", []],
  "people#removeLink": [["root"], 999],
  "people#resetPassword": [["root"], ""],
  "plan-changes#planChanges": [PLANNERS, { ...view, seen }],
  "review#comment": [[...PLANNERS, "approver"], 1, ""],
  "review#review": [["approver", "admin", "root"], 1, "another digest", "approved", ""],
  "review#withdraw": [OPERATORS, 1],
  "review-plan#reviewPlan": [PLANNERS, { ...request, request: { origin: "migrations", to: "99" } }],
  "rollout#resumeRollout": [OPERATORS, 1],
  "rollout#stopRollout": [OPERATORS, 1],
  "run#cancel": [OPERATORS, 1],
  "run#mark": [OPERATORS, 1, "undone"],
  "run#resume": [OPERATORS, 1],
  "run-task#performTask": [OPERATORS, TARGET, "drop", ""],
  "save-migration#saveMigration": [["root"], { ...view, seen }, ""],
  "set-up#writeConfig": [["root"], "another digest"],
  "sign-in#enterByLink": [ANYONE, "unknown", { name: "", email: "", password: "" }],
  "sign-in#enterByPassword": [ANYONE, "nobody@example.test", "wrong"],
  "sign-in#enterByProvider": [ANYONE, "/"],
  // Last, since it signs the caller out.
  "sign-in#leave": [ANYONE],
});

/** Those that all who are signed in may open show each only their own environments. */
const ROUTES = {
  "GET /": SIGNED_IN,
  "GET /account": SIGNED_IN,
  "GET /activity": SIGNED_IN,
  "GET /compare": VIEWERS,
  "GET /connections": ["root"],
  "GET /copy": SIGNED_IN,
  "GET /fleets/[name]": VIEWERS,
  "GET /rollouts/[id]": VIEWERS,
  "GET /api/fleets/[name]": VIEWERS,
  "GET /api/rollouts/[id]": VIEWERS,
  "GET /inbox": SIGNED_IN,
  "GET /people": ["root"],
  "GET /plans/[id]": VIEWERS,
  "GET /runs/[id]": VIEWERS,
  "GET /sign-in": ANYONE,
  "GET /sign-in/[secret]": ANYONE,
  "GET /targets/[name]": VIEWERS,
  "GET /targets/[name]/activity": VIEWERS,
  "GET /targets/[name]/drift": VIEWERS,
  "GET /targets/[name]/schema": VIEWERS,
  "GET /targets/[name]/tasks": VIEWERS,
  "GET /api/activity": SIGNED_IN,
  "GET /api/auth/callback/oidc": ANYONE,
  "GET /api/bundles/[id]": VIEWERS,
  "GET /api/compare": VIEWERS,
  "GET /api/drift": SIGNED_IN,
  "GET /api/health": ANYONE,
  "GET /api/plans/[id]": VIEWERS,
  "GET /api/plans/[id]/checks": [...PLANNERS, "approver"],
  "GET /api/plans/[id]/freshness": VIEWERS,
  "GET /api/runs/[id]": VIEWERS,
  "GET /api/search": SIGNED_IN,
  "GET /api/statuses": SIGNED_IN,
  "GET /api/targets/[name]/drift": VIEWERS,
  "GET /api/targets/[name]/dump": VIEWERS,
  "GET /api/targets/[name]/schema": VIEWERS,
  "GET /api/v1/plans/[id]": VIEWERS,
  "GET /api/v1/runs/[id]": VIEWERS,
  "GET /api/v1/status": SIGNED_IN,
  "POST /api/v1/plans": PLANNERS,
  "POST /api/v1/plans/[id]/bundles": VIEWERS,
  "POST /api/v1/plans/[id]/runs": OPERATORS,
};

const QUERIES = { "/compare": view, "/api/compare": view, "/api/search": { q: "shop" } };
const BODIES = { "POST /api/v1/plans": request, "POST /api/v1/plans/[id]/runs": { dryRun: true } };

const REFUSED = /\bforbidden\\?"[^:]|not_signed_in|NEXT_REDIRECT;replace;\/sign-in/;
const SECRETS = /Apply 1_hidden_title|production/;

test("every server action and route is listed here", () => {
  expect(Object.keys(findActions()).sort()).toEqual(Object.keys(actionsWith("")).sort());
  expect(findRoutes().sort()).toEqual(Object.keys(ROUTES).sort());
});

/** Plan 1 for production, with run 1 and bundle 1, and cookies and a token for each kind of caller. */
async function setUp(page, serve, newCaller) {
  const migrations = { "1_hidden_title.sql": "CREATE TABLE hidden_title ();" };
  const project = await serve({ migrations, environments: ["staging", "production"] });
  const { url } = project;
  await button(page, `Review ${TARGET}`).click();
  await Promise.all([page.waitForEvent("download"), button(page, "Download SQL").click()]);
  const refusedRun = "INSERT INTO runs (plan_id, status, accepted, worker) VALUES (1, 'refused', '[]', 1)";
  const stoppedRollout = `INSERT INTO rollouts (target, plan_ids, status, accepted, operator, via) VALUES ('${TARGET}', '[1]', 'stopped', '[]', '', '')`;
  await withSession(project.store, (session) => session.execute(`${refusedRun}; ${stoppedRollout}`));

  // From here on only cookies are needed, and a page for each caller would take most of the test's time.
  await page.goto("about:blank");
  const [{ name }] = await page.context().cookies();
  const callers = { stranger: await newCaller(), forger: await newCaller(), root: page.context() };
  await callers.forger.addCookies([{ name, value: "made.up", url }]);
  const grants = { outsider: { role: "admin", environment: "staging" } };
  for (const role of ROLES) grants[role] = { role, environment: "production" };
  for (const [who, grant] of Object.entries(grants)) {
    callers[who] = await newCaller();
    const form = { name: `the-${who}`, email: `the-${who}@example.test`, password: PASSWORD };
    const link = await perform(page, url, "people#invitePerson", form.email, [grant]);
    await perform(callers[who], url, "sign-in#enterByLink", link.split("/").at(-1), form);
  }

  const tokens = { forger: "sbx_made_up" };
  const token = { name: "apply", scopes: ["apply"], environment: "*", days: 1 };
  for (const who of SIGNED_IN) tokens[who] = await perform(callers[who], url, "account#addToken", token);
  // What the Compare screen would hand to its actions, for production against itself.
  const schema = await withSession(project.addresses.production, async (session) => {
    await session.execute("BEGIN");
    return fingerprint(await dialects.postgres.schema.introspect(session));
  });
  return { url, callers, tokens, seen: digestOf([schema, schema]).slice(0, 16) };
}

test("each lets in just the roles that it should, and tells the rest nothing", async ({
  page,
  serve,
  newCaller,
}) => {
  test.slow();
  const { url, callers, tokens, seen } = await setUp(page, serve, newCaller);
  const wrong = [];
  const judge = (entrance, who, allowed, isRefused, text) => {
    if (isRefused === allowed.includes(who))
      wrong.push(`${entrance} ${isRefused ? "refused" : "let in"} ${who}`);
    const unasked = text.replace(/shop(@|%40)production/g, (name) =>
      /name|compare/.test(entrance) ? "" : name,
    );
    if (!VIEWERS.includes(who) && SECRETS.test(unasked)) wrong.push(`${entrance} told ${who} of production`);
  };

  for (const [entrance, allowed] of Object.entries(ROUTES)) {
    const [method, path] = entrance.split(" ");
    const address = `${url}${fillIn(path)}?${new URLSearchParams(QUERIES[path])}`;
    for (const who of ANYONE) {
      const headers =
        path.startsWith("/api/v1/") && tokens[who] ? { authorization: `Bearer ${tokens[who]}` } : {};
      const response = await callers[who].request.fetch(address, {
        method,
        headers,
        data: BODIES[entrance],
        maxRedirects: 0,
      });
      const text = await response.text();
      const isTurnedAway = allowed !== ANYONE && response.headers().location?.startsWith("/sign-in");
      judge(entrance, who, allowed, Boolean(isTurnedAway) || REFUSED.test(text), text);
    }
  }
  // The API takes no cookie.
  expect((await page.request.get(`${url}/api/v1/status`)).status()).toBe(401);

  for (const [name, [allowed, ...args]] of Object.entries(actionsWith(seen))) {
    for (const who of ANYONE) {
      const text = await callAction(callers[who], url, name, args);
      const [, code] = /"problem":\{"code":"(\w+)"/.exec(text) ?? [];
      if (["bad_request", "unexpected"].includes(code) || !/"(problem|value)":/.test(text))
        wrong.push(`${name} broke for ${who}: ${text}`);
      judge(
        name,
        who,
        allowed,
        ["forbidden", "not_signed_in"].includes(code),
        name === "sign-in#leave" ? "" : text,
      );
    }
  }
  expect(wrong).toEqual([]);
});

test("a request from another site, or to another name, is refused", async ({ page, serve }) => {
  const { url } = await serve({ migrations: {}, environments: ["staging"] });
  const invite = (origin) =>
    callAction(page, url, "people#invitePerson", ["new@example.test", []], { origin });
  for (const origin of ["https://elsewhere.example", "http://localhost:1", "null", ""]) {
    expect(await invite(origin)).toContain("came from another site");
  }
  expect(await invite(url)).toContain("/sign-in/");
  expect((await page.request.get(url, { headers: { host: "rebound.example" } })).status()).toBe(403);
  expect((await page.request.get(url)).headers()["content-security-policy"]).toMatch(/script-src 'nonce-/);
  expect(
    (await page.request.post(`${url}/api/auth/sign-up/email`, { headers: { origin: url } })).status(),
  ).toBe(404);
});
