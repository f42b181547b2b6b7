import { createServer } from "node:net";
import { expect } from "@playwright/test";
import { listenOnLoopback } from "@/lib/core/listen";
import { button, expectUsable, test } from "./fixtures";

/** A key that comes before the page's scripts is lost, so it is repeated. */
function openPalette(page) {
  return expect(async () => {
    if (!(await page.getByRole("dialog").isVisible())) await page.keyboard.press("Control+k");
    await expect(page.getByRole("combobox")).toBeFocused({ timeout: 3000 });
  }).toPass();
}

test("the palette jumps by keyboard to a target, a table and a plan, past a silent server", async ({
  page,
  serve,
}) => {
  const silent = createServer((socket) => socket.on("error", () => {}).unref());
  const port = await listenOnLoopback(silent.unref());
  const { execute } = await serve({
    migrations: { "1_add_notes.sql": "CREATE TABLE notes ();" },
    environments: ["staging"],
    otherTargets: { dead: `postgres://me@127.0.0.1:${port}/shop` },
  });
  await execute("staging", "CREATE TABLE orders (); CREATE TABLE order_lines ()");
  await button(page, "Review shop@staging").press("Enter");
  await expect(button(page, "Apply…")).toBeEnabled();

  // The first letters come before the palette's own script does.
  let release = () => {};
  const released = new Promise((resolve) => {
    release = resolve;
  });
  await page.route("**/_next/static/chunks/**", (route) => released.then(() => route.continue()));
  await page.keyboard.press("Control+k");
  await page.keyboard.type("sta");
  release();
  await expect(page.getByRole("combobox")).toHaveValue("sta");
  await page.keyboard.type("ging\n");
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("shop@staging");

  await openPalette(page);
  await page.keyboard.type("order");
  await expect(page.getByRole("option")).toHaveText([/public.orders/, /public.order_lines/]);
  await expect(page.getByRole("dialog").getByRole("status")).toContainText("shop@dead");
  await expectUsable(page);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("article", { name: "public.order_lines" })).toBeVisible();

  await button(page, "Jump to…").press("Enter");
  await page.getByRole("combobox").fill("add_notes");
  await expect(page.getByRole("option")).toHaveText([/Plan 1/]);
  await page.keyboard.press("Escape");
  await expect(button(page, "Jump to…")).toBeFocused();

  await openPalette(page);
  await page.keyboard.type("1\n");
  await expect(page).toHaveURL(/plans\/1$/);
});
