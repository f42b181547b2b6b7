import { createServer } from "node:net";
import { expect } from "@playwright/test";
import { listenOnLoopback } from "@/lib/core/listen";
import { creating, LAYOUTS } from "@/lib/testing/formats";
import { button, cellOf, expectUsable, openDialog, test, withSession } from "./fixtures";

const migrations = { "1_require_note.sql": "ALTER TABLE orders ALTER note SET NOT NULL;" };

test("servers that never answer hold up no other cell", async ({ page, serve }) => {
  const silent = createServer((socket) => socket.on("error", () => {}).unref());
  const port = await listenOnLoopback(silent.unref());
  const dead = Array.from({ length: 7 }, (_, index) => [
    `dead${index}`,
    `postgres://me:Hunter-22@127.0.0.1:${port}/shop`,
  ]);
  const { url } = await serve({
    migrations,
    environments: ["staging"],
    otherTargets: Object.fromEntries(dead),
  });

  await page.goto(url);
  await expect(cellOf(page, "shop@staging")).toContainText("1 pending");
  expect(await cellOf(page, "shop@dead0").textContent()).toContain("Asking");
  await expect(cellOf(page, "shop@dead0")).toContainText("cannot be reached");
  expect(await page.content()).not.toContain("Hunter-22");
});

test("a failed rehearsal, a stale plan and a failed run each say what to do", async ({ page, serve }) => {
  const { url, execute } = await serve({ migrations, environments: ["staging"] });
  await page.goto(url);
  await button(page, "Review shop@staging").click();
  await expect(
    page.getByText('at migrations/1_require_note.sql:1: relation "orders" does not exist'),
  ).toBeVisible();

  await execute("staging", "CREATE TABLE orders (note text); INSERT INTO orders VALUES (NULL)");
  await button(page, "Rehearse again").click();
  await expect(button(page, "Apply…")).toBeEnabled();

  await execute("staging", "CREATE INDEX ON orders (note)");
  await page.reload();
  await expect(page.getByText("It no longer fits shop@staging: its schema changed")).toBeVisible();
  await expect(page.getByRole("article", { name: /index .*orders_note_idx/ })).toBeVisible();
  await expect(button(page, "Apply…")).toBeDisabled();

  await button(page, "Make a new plan").click();
  await expect(page.getByText("public.orders has 1 row with NULL in note.")).toBeVisible();
  await button(page, "Apply…").click();
  await page.getByLabel("I accept rows-do-not-fit").check();
  await button(page, "Run on shop@staging").click();
  await expect(page.getByText("1_require_note was rolled back, and nothing of it stays.")).toBeVisible();
  await expect(page.getByRole("list", { name: "Statements" })).toContainText(/rolled back.*failed.*not run/s);

  await execute("staging", "DELETE FROM orders");
  await openDialog(page, "Resume…");
  await button(page, "Resume").click();
  await expect(page.getByText("Its schema is the one that was rehearsed.")).toBeVisible();
  await expect(page.getByRole("link", { name: "Resumes run 1" })).toBeVisible();
});

test("a run shows who blocks it, and can be cancelled or scheduled", async ({ page, serve }) => {
  const { url, execute, addresses } = await serve({ migrations, environments: ["staging"] });
  await execute("staging", "CREATE TABLE orders (note text)");
  await page.goto(url);
  await button(page, "Review shop@staging").click();
  await expect(page.getByText("took ACCESS EXCLUSIVE on public.orders")).toBeVisible();
  const cancel = async () => {
    await openDialog(page, "Cancel the run…");
    await button(page, "Cancel the run").click();
    await expect(page.getByRole("status").filter({ hasText: "cancelled" })).toBeVisible();
  };

  await withSession(addresses.staging, async (session) => {
    await session.execute("BEGIN; SELECT * FROM orders");
    await button(page, "Apply…").click();
    await button(page, "Run on shop@staging").click();
    await expect(page.getByRole("region", { name: "Progress" })).toContainText(/behind.*idle in transaction/);
    await cancel();
  });

  await page.getByRole("link", { name: "plan 1" }).click();
  await button(page, "Apply…").click();
  await page.getByLabel("Start later").fill("2999-01-31T02:00");
  await button(page, "Schedule on shop@staging").click();
  await expect(page.getByText("It starts at 2999-01-31 02:00 UTC")).toBeVisible();
  await cancel();
});

test("the dashboard answers only to its own name, and compares only configured targets", async ({
  page,
  request,
  serve,
}) => {
  const { url } = await serve({ migrations, environments: ["staging"] });
  expect((await request.get(`${url}/api/health`)).status()).toBe(200);
  expect((await request.get(`${url}/api/health`, { headers: { host: "rebound.example" } })).status()).toBe(
    403,
  );

  await page.goto(`${url}/compare?from=shop@staging&to=migrations/1_require_note.sql`);
  await expect(page.getByText("There is no target migrations/1_require_note.sql.")).toBeVisible();
  await page.goto(`${url}/plans/99`);
  await expect(page.getByText("There is no plan 99.")).toBeVisible();
});

test("a dirty history is marked as undone, and the target is clean again", async ({ page, serve }) => {
  const { url, execute } = await serve({
    migrations: LAYOUTS["golang-migrate"](creating("users", "orders")),
    environments: ["staging"],
  });
  await execute(
    "staging",
    `CREATE TABLE users (id int PRIMARY KEY);
     CREATE TABLE schema_migrations (version bigint PRIMARY KEY, dirty boolean NOT NULL);
     INSERT INTO schema_migrations VALUES (2, true)`,
  );
  await page.goto(url);
  await cellOf(page, "shop@staging").getByRole("link", { name: "A migration has failed" }).click();
  await expect(page.getByText("2_create_orders is dirty")).toBeVisible();
  await expectUsable(page);

  await button(page, "Mark as undone: 2").click();
  await button(page, "Apply…").click();
  await expectUsable(page);
  await button(page, "Run on shop@staging").click();
  await expect(page.getByText("ran on shop@staging")).toBeVisible();

  await page.goto(`${url}/targets/shop@staging`);
  await expect(button(page, "Review 1 migration")).toBeVisible();
  await expect(page.getByText("is dirty")).toBeHidden();
});
