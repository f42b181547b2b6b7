import { expect, test, vi } from "vitest";
import { formatProblem, outcomeOf } from "@/lib/core/errors";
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

test.each([
  ["signalbox.yml", "databases:\n  shop:\n    migrations:\u00a0db\n    targets: {}\n", 3],
  ["config/database.yml", "development:\n  adapter:\u00a0postgresql\n  database: shop\n", 2],
])("a no-break space that was pasted into %s is named", async (name, text, line) => {
  const { problem } = await outcomeOf(() => loadProject(createFolder({ [name]: text }).root));
  expect(formatProblem(problem)).toMatch(new RegExp(`${name}:${line}: .*holds a no-break space`));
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

test.each(["APP_KEY", "DB_PWD"])("%s is kept out of after_connect, which bundles repeat", async (name) => {
  const target = `{ url: postgres://db/shop, after_connect: "SET app.key = '\${${name}}'" }`;
  const { problem } = await outcomeOf(() =>
    load(`databases:\n  shop:\n    targets:\n      staging: ${target}`),
  );
  expect(problem.excerpt).toMatch(new RegExp(`^signalbox.yml:4: .*${name}, which looks like a secret`));
});

const SHOP = "databases: { shop: { targets: { staging: 'postgres://db/shop' } } }";
const doubling = (_, level) => `x-${level + 1}: &a${level + 1} [*a${level}, *a${level}]`;

test.each([
  ["a slip beside an empty import", `import: []\nenvironments: { stagin: {} }\n${SHOP}`, /mean staging/],
  ["a path through a file", "databases: { shop: { migrations: signalbox.yml/db } }", /is not a folder/],
  ["a time with no unit", "connections: { idle: 30 }", /must be a time such as 30m/],
  ["deep nesting", `x-deep: ${"[".repeat(100_000)}`, /nested more than 100 deep/],
  [
    "aliases that multiply",
    ["x-0: &a0 [a]", ...Array.from({ length: 40 }, doubling)].join("\n"),
    /aliases expand/,
  ],
  ["a file of many megabytes", "#".repeat(5e6 + 1), /larger than 5 MB/],
])("%s is named", async (_, yaml, message) => {
  const { problem } = await outcomeOf(() => load(yaml));
  expect(formatProblem(problem)).toMatch(message);
});
