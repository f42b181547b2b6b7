import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { button, cellOf, expectUsable, test } from "./fixtures";

test("a project with no configuration is set up from the overview", async ({ page, serve }) => {
  const { root, url } = await serve({ migrations: {}, environments: [], isConfigured: false });
  await expect(page.getByText("No migrations that Signalbox can use were found")).toBeVisible();

  mkdirSync(join(root, "shop/migrations"), { recursive: true });
  writeFileSync(join(root, "shop/migrations/V1__users.sql"), "CREATE TABLE users (id int);");
  writeFileSync(join(root, "shop/.env"), "SHOP_URL=postgres://shop:hunter2Secret@localhost/shop");
  await page.reload();
  await expect(page.getByRole("region", { name: "Found 1 database" })).toContainText("flyway");
  expect(await page.content()).not.toContain("hunter2");
  await expectUsable(page);

  await button(page, "Write signalbox.yml").click();
  await expect(cellOf(page, "shop@development")).toContainText("SHOP_URL is not set");
  await page.goto(`${url}/activity`);
  await expect(page.getByText("wrote signalbox.yml with 1 database")).toBeVisible();
});
