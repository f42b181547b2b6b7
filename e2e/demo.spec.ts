import { existsSync } from "node:fs";
import { expect } from "@playwright/test";
import { lacks } from "@/lib/testing/programs";
import { button, cellOf, expectUsable, openDialog, startDashboard, test } from "./fixtures";

let demo: Awaited<ReturnType<typeof startDashboard>>;

test.beforeAll(async () => {
  demo = await startDashboard(["demo"]);
});

test.afterAll(async () => {
  await demo.stop();
  expect(existsSync(demo.root)).toBe(false);
});

async function signIn(page, who) {
  await page.goto(demo.links[["author", "approver", "admin"].indexOf(who)]);
  await expect(page.getByRole("link", { name: `Demo ${who}` })).toBeVisible();
}

test("the demo has pending migrations and a real drift", async ({ page }) => {
  await signIn(page, "author");
  await expect(cellOf(page, "shop@development")).toContainText("Up to date");
  await expect(cellOf(page, "shop@production")).toContainText("3 pending");
  if (!lacks("mysql")) await expect(cellOf(page, "forum@staging")).toContainText("1 pending");

  await cellOf(page, "shop@production").getByRole("link", { name: "drift in 1 place" }).click();
  await expect(page.getByRole("article")).toHaveAccessibleName(/index .*orders_placed_at_hotfix/);
});

const SCREENS = {
  "/": "3 pending",
  "/targets/shop@staging": "create_shipments",
  "/targets/shop@staging/schema": "Tables and their keys",
  "/targets/shop@production/drift": "orders_placed_at_hotfix",
  "/targets/shop@development/activity": "Plan 1",
  "/targets/shop@development/tasks": "at version 6",
  "/plans/1?tab=schema": "public.customers.fax",
  "/plans/1?tab=discussion": "Nothing has been said",
  "/inbox": "Inbox",
  "/activity": "applied plan 1",
  "/people": "author@demo.invalid",
  "/account": "API tokens",
  "/sign-in": "Password",
  "/runs/1": "2 statements ran",
  "/compare?from=shop@production&to=shop@development": "SQL that turns",
};

for (const [name, settings] of Object.entries({
  "a light desktop": { colorScheme: "light" },
  "a dark phone": { colorScheme: "dark", viewport: { width: 360, height: 740 } },
})) {
  test.describe(`on ${name}`, () => {
    test.use(settings);

    test("every screen meets WCAG 2.2 AA, as far as axe can tell, and fits", async ({ page }) => {
      test.slow();
      await signIn(page, "admin");
      for (const [path, text] of Object.entries(SCREENS)) {
        await page.goto(demo.url + path);
        await expect(page.getByRole("main")).toContainText(text, { useInnerText: true });
        await expectUsable(page);
      }
      await page.goto(`${demo.url}/people`);
      await openDialog(page, "Invite…");
      await expectUsable(page);
      await page.goto(demo.url);
      await button(page, "Review shop@staging").click();
      await expect(button(page, "Apply…")).toBeEnabled();
      await expectUsable(page);
      await button(page, "Apply…").click();
      await expectUsable(page);
    });
  });
}

test("one person goes from plan to approval to run, by the demo's links", async ({ page }) => {
  await signIn(page, "author");
  await button(page, "Review billing@production").click();
  await expect(page.getByText("It needs 1 approval")).toBeVisible();

  await signIn(page, "approver");
  await page.getByRole("link", { name: /Plan \d+: .* on billing@production/ }).click();
  await openDialog(page, "Approve…");
  await button(page, "Approve").click();
  await expect(page.getByText("Approved by Demo approver")).toBeVisible();

  await signIn(page, "author");
  await page.getByRole("link", { name: /Plan \d+: .* on billing@production/ }).click();
  await button(page, "Apply…").click();
  await button(page, "Run on billing@production").click();
  await expect(page.getByText("statements ran on billing@production")).toBeVisible();
});
