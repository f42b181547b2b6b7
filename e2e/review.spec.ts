import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { callAction } from "./entrances";
import { button, openDialog, test } from "./fixtures";

const HOSTILE = '<img src=x onerror="throw 1"> =1+1';

test("a plan goes from author to approver to run, and no short cut works", async ({ page, serve }) => {
  const migrations = { "1_orders.sql": "CREATE TABLE orders (id int);" };
  const { url, write, person } = await serve({ migrations, environments: ["production"] });
  const author = await person("author", "operator in production", "approver in production");
  const approver = await person("approver", "approver in production");
  const viewer = await person("viewer", "viewer in production");
  const digestOn = (shown) => shown.getByText(/^Digest/).getAttribute("title");

  await button(author, "Review shop@production").click();
  await expect(author.getByText("You made it, so someone else must approve it.")).toBeVisible();
  await expect(button(author, "Approve…")).toBeDisabled();
  expect(
    await callAction(author, url, "review#review", [1, await digestOn(author), "approved", ""]),
  ).toContain("self_approval");
  expect(await callAction(author, url, "apply#apply", [1, {}])).toContain("not_approved");

  await approver.getByRole("link", { name: "Inbox" }).click();
  await approver.getByRole("link", { name: "Plan 1" }).click();
  await openDialog(approver, "Comment on statement 2");
  await approver.getByLabel("Your comment").fill(HOSTILE);
  await button(approver, "Comment").click();
  await expect(approver.getByRole("region", { name: "SQL of 1_orders" })).toContainText(HOSTILE);
  await openDialog(approver, "Approve…");
  await button(approver, "Approve").click();
  await expect(approver.getByText("Approved by approver")).toBeVisible();

  await viewer.goto(`${url}/plans/1`);
  await expect(button(viewer, "Download SQL")).toBeVisible();
  await expect(button(viewer, "Apply…")).toHaveCount(0);
  expect(await callAction(viewer, url, "apply#apply", [1, {}])).toContain(
    "may not apply plans to shop@production",
  );

  await author.reload();
  await button(author, "Apply…").click();
  write("1_orders.sql", "CREATE TABLE orders (id bigint);");
  await button(author, "Run on shop@production").click();
  await expect(author.getByText("Plan 1 no longer fits shop@production")).toBeVisible();

  await author.goto(`${url}/plans/1`);
  await expect(
    author.getByRole("article", { name: "file migrations/1_orders.sql" }).locator("ins"),
  ).toHaveText("bigint");
  await button(author, "Make a new plan").click();
  await author.getByRole("link", { name: "Since plan 1" }).click();
  await expect(author.getByRole("article").locator("del")).toHaveText("int");
  await expect(button(author, "Apply…")).toBeDisabled();

  await approver.goto(`${url}/plans/2`);
  await openDialog(approver, "Approve…");
  await button(approver, "Approve").click();
  await expect(approver.getByText("Approved by approver")).toBeVisible();
  await author.reload();
  await button(author, "Apply…").click();
  await button(author, "Run on shop@production").click();
  await expect(author.getByText("statements ran on shop@production")).toBeVisible();

  await page.goto(`${url}/activity`);
  await page.getByLabel("Action").selectOption("plan.approved");
  await button(page, "Filter").click();
  await expect(page.getByRole("list", { name: "Events" }).getByRole("listitem")).toHaveCount(2);
  const [csv] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("link", { name: "Export CSV" }).click(),
  ]);
  expect(readFileSync(await csv.path(), "utf8").match(/,plan\.\w+,/g)).toEqual([
    ",plan.approved,",
    ",plan.approved,",
  ]);
});

test("an admin overrides the policy with a reason, which the run and the trail both show", async ({
  page,
  serve,
}) => {
  const { url } = await serve({
    migrations: { "1_a.sql": "CREATE TABLE a (/* \u202e */);" },
    environments: ["production"],
  });
  await button(page, "Review shop@production").click();
  await expect(page.getByRole("region", { name: "SQL of 1_a" })).toContainText("⟨U+202E⟩");
  await button(page, "Override…").click();
  await expect(button(page, "Run on shop@production")).toBeDisabled();
  await page.getByLabel("Why it cannot wait").fill("the shop is down");
  await button(page, "Run on shop@production").click();
  await expect(page.getByText("This run overrode the policy. Reason: the shop is down")).toBeVisible();

  await page.goto(`${url}/activity`);
  await expect(page.getByText("OVERRODE THE POLICY to run plan 1")).toBeVisible();
});
