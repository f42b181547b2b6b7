import { readFileSync } from "node:fs";
import { expect } from "@playwright/test";
import { strFromU8, unzipSync } from "fflate";
import { lacks, runWithClient } from "@/lib/testing/programs";
import { button, cellOf, test } from "./fixtures";

const migrations = {
  "1_create_orders.sql": "CREATE TABLE orders (id bigint PRIMARY KEY, note text DEFAULT '<b>none</b>');",
  "1_create_orders.down.sql": "DROP TABLE orders;",
  "2_add_total.sql": "ALTER TABLE orders ADD COLUMN total numeric(10, 2);",
  "2_add_total.down.sql": "ALTER TABLE orders DROP COLUMN total;",
};

test("a migration is read, run by hand on one target and applied to another, and both end equal", async ({
  page,
  serve,
}) => {
  test.skip(lacks("psql"));
  const config = { environments: { production: { author_may_approve: true } } };
  const { url, addresses } = await serve({ migrations, config, environments: ["staging", "production"] });
  await page.goto(url);
  await expect(cellOf(page, "shop@staging")).toContainText("2 pending");

  await button(page, "Review shop@staging").click();
  await expect(page.getByRole("region", { name: "SQL of 1_create_orders" })).toContainText(
    "DEFAULT '<b>none</b>'",
  );
  await expect(page.getByRole("region", { name: "Verdict" })).toContainText("Proven");

  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Download SQL").click()]);
  const files = unzipSync(readFileSync(await download.path()));
  expect(download.suggestedFilename()).toBe("shop-staging-plan-1.zip");
  expect(Object.keys(files)).toEqual(["upgrade.sql", "rollback.sql", "manifest.json", "SHA256SUMS"]);
  expect(await runWithClient(addresses.staging, strFromU8(files["upgrade.sql"]))).toMatchObject({ code: 0 });

  await expect(async () => {
    await page.reload();
    await expect(page.getByText("Applied outside Signalbox, and verified")).toBeVisible({ timeout: 1000 });
  }).toPass({ timeout: 30_000 });

  await page.goto(`${url}/compare?from=shop@production&to=shop@staging`);
  await expect(page.getByRole("article", { name: "table public.orders" })).toContainText(
    "total numeric(10,2)",
  );

  await page.getByRole("link", { name: "Overview" }).click();
  await button(page, "Review shop@production").click();
  await expect(button(page, "Approve…")).toBeEnabled();
  await expect(button(page, "Apply…")).toBeDisabled();
  await button(page, "Approve…").click();
  await button(page, "Approve").click();
  await button(page, "Apply…").click();
  await button(page, "Run on shop@production").click();
  await expect(page.getByText("5 statements ran on shop@production")).toBeVisible();

  await page.getByRole("link", { name: "Overview" }).click();
  await expect(cellOf(page, "shop@staging")).toContainText("Up to date");
  await expect(cellOf(page, "shop@production")).toContainText("Up to date");

  await page.getByRole("link", { name: "Compare" }).click();
  await page.getByLabel("From").selectOption("shop@staging");
  await page.getByLabel(/^To/).selectOption("shop@production");
  await button(page, "Compare").click();
  await expect(page.getByText("shop@staging and shop@production have the same schema.")).toBeVisible();
});

test("a rollback that loses data runs only once that is accepted", async ({ page, serve }) => {
  const { url } = await serve({ migrations, environments: ["staging"] });
  await page.goto(url);
  await button(page, "Review shop@staging").click();
  await button(page, "Apply…").click();
  await button(page, "Run on shop@staging").click();
  await expect(page.getByText("statements ran on shop@staging")).toBeVisible();

  await page.getByRole("link", { name: "shop@staging" }).click();
  await button(page, "Review undoing this: 2_add_total").click();
  await button(page, "Apply…").click();
  await expect(button(page, "Run on shop@staging")).toBeDisabled();
  await page.getByLabel("I accept drop-column").check();
  await button(page, "Run on shop@staging").click();
  await expect(page.getByText("2 statements ran on shop@staging")).toBeVisible();

  await page.getByRole("link", { name: "shop@staging" }).click();
  await expect(page.getByRole("region", { name: "Pending" })).toContainText("add_total");
});

test("a long plan is searched by its SQL, and a huge migration is sent only in part", async ({
  page,
  serve,
}) => {
  const many = Array.from({ length: 70 }, (_, index) => [
    `${index + 1}_step_${index + 1}.sql`,
    `CREATE TABLE t${index + 1}x (id int);`,
  ]);
  const rows = `COPY t1x FROM stdin;\n${"1234567\n".repeat(300_000)}\\.\n`;
  const migrations = { ...Object.fromEntries(many), "71_fill.sql": rows + "ANALYZE t1x;\n".repeat(260) };
  const { url } = await serve({ migrations, environments: ["staging"] });
  await page.goto(url);
  await button(page, "Review shop@staging").click();

  await page.getByRole("link", { name: "step_55" }).click();
  await expect(page.getByRole("article", { name: "55_step_55" })).toBeInViewport();
  await page.getByLabel("Search names and SQL").fill("T7x");
  await expect(page.getByRole("article")).toHaveCount(1);
  await page.reload();
  await expect(page.getByRole("article")).toHaveAccessibleName("7_step_7");

  await page.goto(`${url}/plans/1?q=fill`);
  await expect(page.getByRole("figure")).toContainText(/300,000 lines of data.*1234567/);
  await page.getByRole("link", { name: "Read all of it" }).click();
  await expect(page.getByText("Part 1 of 2")).toBeVisible();
  expect((await (await page.request.get(page.url())).body()).length).toBeLessThan(rows.length);
});
