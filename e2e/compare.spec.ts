import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { strFromU8, unzipSync } from "fflate";
import { button, cellOf, test } from "./fixtures";

async function compareTwo(page, serve) {
  const project = await serve({ migrations: {}, environments: ["staging", "development"] });
  await project.execute("staging", "CREATE TABLE users (mail text)");
  await project.execute(
    "development",
    `CREATE TABLE users (email text); CREATE TABLE unwanted (id int);
     CREATE TYPE mood AS ENUM ('glad'); CREATE TABLE days (mood mood)`,
  );
  await page.goto(`${project.url}/compare?from=shop@staging&to=shop@development`);
  return project;
}

test("changes and a rename are chosen, downloaded, planned and applied", async ({ page, serve }) => {
  const { url } = await compareTwo(page, serve);
  const sql = page.locator("#sql");
  await expect(sql).toContainText("It destroys");
  await button(page, "Choose none").click();
  await page.getByLabel("Choose public.days").check();
  await page.getByLabel("Rename public.users.mail to public.users.email").check();
  await expect(sql).toContainText("RENAME COLUMN mail TO email");
  await expect(page.getByRole("article", { name: "public.mood" })).toContainText("a chosen change needs it");

  await page.reload();
  await expect(sql).toContainText("CREATE TABLE public.days");
  await expect(sql).not.toContainText(/unwanted|It destroys/);
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    button(page, "Download with the reverse").click(),
  ]);
  const files = unzipSync(readFileSync(await download.path()));
  expect(strFromU8(files["rollback.sql"])).toContain("RENAME COLUMN email TO mail");

  await button(page, "Plan for shop@staging").click();
  await expect(page.getByRole("region", { name: "Verdict" })).toContainText("Proven");
  await button(page, "Apply…").click();
  await button(page, "Run on shop@staging").click();
  await expect(page.getByText("statements ran on shop@staging")).toBeVisible();

  await page.goto(`${url}/compare?from=shop@staging&to=shop@development`);
  await expect(page.getByRole("article")).toHaveAccessibleName("table public.unwanted");
});

test("changes are saved as a migration, but only those that were shown", async ({ page, serve }) => {
  const { root, execute } = await compareTwo(page, serve);
  const save = async () => {
    await button(page, "Save as a migration…").click();
    await page.getByLabel("Name", { exact: true }).fill("catch up");
    await button(page, "Save").click();
  };
  await expect(page.getByText("5 chosen")).toBeVisible();
  await execute("development", "CREATE TABLE unseen (id int)");
  await save();
  await expect(page.getByRole("dialog")).toContainText("has changed since they were compared");
  expect(readdirSync(join(root, "migrations"))).toEqual([]);

  await page.reload();
  await save();
  await page.getByRole("link", { name: "Go to shop@staging" }).click();
  await expect(page.getByRole("region", { name: "Pending" })).toContainText("catch_up");
});

test("the schedule finds drift, the overview shows it, and it can be accepted", async ({ page, serve }) => {
  const { url, execute } = await serve({ migrations: {}, environments: ["staging"], drift: { every: "1s" } });
  await page.goto(url);
  await expect(cellOf(page, "shop@staging")).toContainText("no drift");
  await execute("staging", "CREATE TABLE by_hand (id int)");
  await page.getByRole("link", { name: "drift in 1 place" }).click();
  await expect(page.getByRole("article")).toHaveAccessibleName("table public.by_hand");

  await button(page, "Accept as the baseline…").click();
  await button(page, "Accept").click();
  await expect(page.getByText("No drift: shop@staging matches the baseline")).toBeVisible();
});

test("drift is checked on demand where the schedule is off", async ({ page, serve }) => {
  const { url } = await serve({ migrations: {}, environments: ["staging"] });
  await page.goto(url);
  await page.getByRole("link", { name: "drift not checked" }).click();
  await button(page, "Check now").click();
  await expect(page.getByText("No drift: shop@staging")).toBeVisible();
});

test("one of 500 tables is found and drawn with its neighbours", async ({ page, serve }) => {
  const { url, execute } = await serve({ migrations: {}, environments: ["staging"] });
  const table = (_, number) =>
    `CREATE TABLE t${number} (id int PRIMARY KEY, own_${number} text, parent int REFERENCES t${Math.floor(number / 3)});`;
  await execute("staging", Array.from({ length: 500 }, table).join("\n"));
  await page.goto(`${url}/targets/shop@staging/schema`);

  await page.getByLabel("Find an object or a column").fill("own_140");
  await page.getByRole("navigation", { name: "Objects" }).getByRole("link", { name: "public.t140" }).click();
  await page.getByRole("link", { name: /t421/ }).first().click();
  await expect(page.getByRole("main")).toContainText("own_421");
});
