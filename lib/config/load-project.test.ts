import { expect, test, vi } from "vitest";
import { outcomeOf } from "@/lib/core/errors";
import { createFolder } from "@/lib/testing/projects";
import { loadProject } from "./load-project";

const load = (yaml, files = {}) => loadProject(createFolder({ "signalbox.yml": yaml, ...files }).root);

test("every problem is reported at once, each with its line", async () => {
  const { problem } = await outcomeOf(() =>
    load(`environments:
  production: { approvals: -1 }
databases:
  shop:
    migrations: nowhere
    fromat: sql
    targets:
      staging: sqlite://shop
      production: { after_connect: [] }
`),
  );
  expect(problem.excerpt.split("\n")).toEqual([
    expect.stringMatching(/^signalbox.yml:2: .*0 or more/),
    expect.stringMatching(/^signalbox.yml:5: .*nowhere, which is not a folder/),
    expect.stringMatching(/^signalbox.yml:6: .*did you mean format/),
    expect.stringMatching(/^signalbox.yml:8: .*sqlite:\/\/ is not supported/),
    expect.stringMatching(/^signalbox.yml:9: .*url is missing/),
  ]);
});

test("a syntax error does not quote its line, which may hold a password", async () => {
  const { problem } = await outcomeOf(() => load("databases:\n  shop: [postgres://me:hunter@db/shop\n"));
  expect(problem.excerpt).toMatch(/^signalbox.yml:\d/);
  expect(JSON.stringify(problem)).not.toContain("hunter");
});

test("variables come from the environment, then .env, and an unset one costs only its target", async () => {
  vi.stubEnv("SHOP_HOST", "from-environment");
  const { targets, skipped } = await load(
    `databases:
  shop:
    targets:
      staging: postgres://me:\${PASSWORD}@\${SHOP_HOST}:\${SHOP_PORT:-6543}/shop
      production: \${SHOP_URL}
`,
    { ".env": "SHOP_HOST=from-file\nPASSWORD='p@ss/#word'" },
  );
  expect(targets).toMatchObject([
    { name: "shop@staging", address: { host: "from-environment", port: 6543 } },
  ]);
  expect(targets[0].address.password.reveal()).toBe("p@ss/#word");
  expect(JSON.stringify(targets)).not.toContain("p@ss");
  expect(skipped).toEqual([{ target: "shop@production", reason: expect.stringContaining("SHOP_URL") }]);
});

test("an environment whose name starts with prod needs an approval, unless it says otherwise", async () => {
  const { targets } = await load(`environments:
  prod-sandbox: { approvals: 0 }
databases:
  shop:
    targets: { staging: mysql://db/a, prod-eu: mysql://db/b, prod-sandbox: mysql://db/c }
`);
  expect(targets.map(({ approvalsNeeded }) => approvalsNeeded)).toEqual([0, 1, 0]);
});

test("a secret is kept out of after_connect, which bundles repeat", async () => {
  const target = `{ url: postgres://db/shop, after_connect: "SET app.key = '\${APP_KEY}'" }`;
  const { problem } = await outcomeOf(() =>
    load(`databases:\n  shop:\n    targets:\n      staging: ${target}`),
  );
  expect(problem.excerpt).toMatch(/^signalbox.yml:4: .*APP_KEY, which looks like a secret/);
});
