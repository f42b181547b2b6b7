import { expect } from "@playwright/test";
import { migration } from "@/lib/testing/rails";
import { button, openDialog, test } from "./fixtures";

test("a migration that reads rows offers the ways on, and its run as code shows the SQL", async ({
  page,
  serve,
}) => {
  const migrations = {
    ...migration(1, "add_age", "def change\nadd_column :users, :age, :integer\nend"),
    ...migration(2, "shout", "def up\nUser.find_each { |user| user.update!(name: user.name.upcase) }\nend"),
  };
  const { url, execute } = await serve({ migrations, environments: ["staging"] });
  await execute(
    "staging",
    "CREATE TABLE users (id int PRIMARY KEY, name text); INSERT INTO users VALUES (1, '<b>ada')",
  );
  await page.goto(url);
  await button(page, "Review shop@staging").click();
  await expect(page.getByRole("region", { name: "Migrations whose SQL depends on rows" })).toContainText(
    /2_shout.*public.users/,
    { timeout: 60_000 },
  );
  for (const way of ["Plan up to it", "Rehearse with the rows"])
    await expect(button(page, way)).toBeEnabled();

  await button(page, "Plan it as code").click();
  await expect(page.getByRole("article", { name: "2_shout" })).toContainText(
    "runs as Ruby on the target, and reads rows of public.users",
  );
  await expect(button(page, "Download SQL")).toBeHidden();
  await button(page, "Apply…").click();
  await page.getByRole("checkbox", { name: /run-as-code/ }).check();
  await button(page, "Run on shop@staging").click();
  await expect(page.getByText("statements ran on shop@staging")).toBeVisible();
  await expect(page.getByRole("list", { name: "Statements" })).toContainText(`SET "name" = '<B>ADA'`);
});

test("a database is dropped by its name, and set up again, from its Tasks", async ({ page, serve }) => {
  const { url } = await serve({
    migrations: { "7_orders.sql": "CREATE TABLE orders ();" },
    environments: ["staging", "production"],
  });
  await page.goto(`${url}/targets/shop@production/tasks`);
  await expect(page.getByText("changes only through an approved plan")).toBeVisible();
  await expect(button(page, "Drop…")).toBeHidden();

  await page.goto(`${url}/targets/shop@staging/tasks`);
  await openDialog(page, "Drop…");
  await page.getByLabel("Type shop@staging").fill("shop");
  await button(page, "Drop").click();
  await expect(page.getByRole("dialog")).toContainText("Nothing was changed");
  await page.getByLabel("Type shop@staging").fill("shop@staging");
  await button(page, "Drop").click();
  await expect(page.getByRole("dialog")).toContainText("Dropped the database");
  await page.keyboard.press("Escape");
  await expect(page.getByText("Its database does not exist yet")).toBeVisible();

  await openDialog(page, "Set up…");
  await button(page, "Set up").click();
  await expect(page.getByRole("dialog")).toContainText("Applied 1 migration");
  await page.keyboard.press("Escape");
  await expect(page.getByText("It is at version 7")).toBeVisible();
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Dump").click()]);
  expect(download.suggestedFilename()).toBe("shop-staging.sql");
});
