import { expect } from "@playwright/test";
import { revealUrl } from "@/lib/config/address";
import { button, cellOf, expectUsable, openDialog, test, withSession } from "./fixtures";

test("a fleet is rolled out and resumed, a table is copied, and the pools are closed", async ({
  page,
  serve,
  postgres,
}) => {
  const address = { ...postgres, database: "fleet" };
  const onFleet = (sql) => withSession(address, (session) => session.execute(sql));
  await withSession(postgres, (session) => session.execute("CREATE DATABASE fleet"));
  for (const name of ["ash", "birch", "cedar", "oak"])
    await onFleet(`CREATE SCHEMA ${name}; CREATE TABLE ${name}.orders (note text)`);
  await onFleet("CREATE INDEX by_hand ON oak.orders (note); INSERT INTO cedar.orders VALUES (NULL)");
  const customers = { url: revealUrl(address), search_path: "{tenant}", tenants: { like: "%" } };
  const migrations = { "1_require_note.sql": "ALTER TABLE orders ALTER note SET NOT NULL;" };
  const { url, execute, addresses } = await serve({
    migrations,
    environments: ["old", "new"],
    otherTargets: { customers },
  });

  await cellOf(page, "shop@customers").getByRole("link", { name: "4 of 4 tenants behind" }).click();
  await expect(page.getByRole("article", { name: "The group of oak" })).toContainText("by_hand");
  await expectUsable(page);
  await button(page, "Review the group of ash").click();
  await expect(page.getByText("3 tenants of shop@customers: ash, birch and cedar")).toBeVisible();
  await expect(page.getByText("1 row with NULL in note")).toBeVisible();
  await button(page, "Apply…").click();
  await page.getByLabel("I accept rows-do-not-fit").check();
  await button(page, "Run on shop@customers").click();
  await expect(page.getByRole("list", { name: "Tenants that are" })).toContainText(/cedar.*failed/);
  await expect(button(page, "Resume")).toBeVisible();
  await expectUsable(page);
  await onFleet("DELETE FROM cedar.orders");
  await button(page, "Resume").click();
  await expect(page.getByText("3 of 3 tenants done")).toBeVisible();

  await execute(
    "old",
    "CREATE TABLE users (id int PRIMARY KEY, name text); INSERT INTO users VALUES (7, 'Zoë')",
  );
  await page.goto(`${url}/copy`);
  await page.getByLabel("public.users").check();
  await expectUsable(page);
  await button(page, "Make the plan").click();
  await expect(page.getByText("name: text -> text")).toBeVisible();
  await button(page, "Apply…").click();
  await button(page, "Run on shop@new").click();
  await expect(page.getByText("has all 1 row")).toBeVisible();
  expect(await withSession(addresses.new, (session) => session.query("TABLE users"))).toEqual([
    { id: 7, name: "Zoë" },
  ]);

  await page.goto(`${url}/connections`);
  await expect(page.getByRole("main")).toContainText("/fleet");
  await expectUsable(page);
  await openDialog(page, "Disconnect all…");
  await button(page, "Disconnect").click();
  await expect(page.getByText("No connection is open")).toBeVisible();
});
