import { match, ok, strictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { actionsOf } from "./contents.mjs";
import { User } from "./user.mjs";

/** Between them they use every package that the pages do not bundle. The plan is the demo's, of Rails migrations. */
const PAGES = {
  "/": /Overview/,
  "/plans/1": /--shiki-/,
  "/api/statuses": /shop@production/,
  "/icon.svg": /<svg/,
};

/** @type {(installed: import("./install.mjs").Installed, folder: string) => Promise<void>} */
export async function tryOut({ home, command }, folder) {
  const user = new User(command, folder);
  await user.serving(["demo"], async ({ url, project, out }) => {
    const cookie = await signIn(home, /http\S+\/sign-in\/\S+/.exec(out)?.[0] ?? "");
    await browse(url, cookie);

    await user.start("export", "shop@production", "--out", "sql", "--project", project).succeeded();
    match(readFileSync(join(folder, "sql", "upgrade.sql"), "utf8"), /CREATE TABLE "shipments"/);
    strictEqual(JSON.parse(readFileSync(join(folder, "sql", "manifest.json"), "utf8")).rehearsed, true);

    // A second server on the same store honours the first one's session.
    const served = await user.serving(["serve", "--project", project], (second) =>
      browse(second.url, cookie),
    );
    match(served.out, /^Signalbox is ready at .*\n$/);
    for (const line of served.err.trim().split("\n"))
      strictEqual(JSON.parse(line).level === "error", false, line);
  });
}

/** @type {(home: string, link: string) => Promise<string>} */
async function signIn(home, link) {
  const response = await fetch(link, {
    method: "POST",
    headers: { origin: new URL(link).origin, "next-action": actionsOf(home).enterByLink ?? "" },
    body: JSON.stringify([link.split("/").at(-1), { name: "", email: "", password: "" }]),
  });
  const cookies = response.headers.getSetCookie().map((cookie) => cookie.split(";")[0]);
  ok(cookies.length > 0, `The link did not sign in: ${await response.text()}`);
  return cookies.join("; ");
}

/** @type {(url: string, cookie: string) => Promise<void>} */
async function browse(url, cookie) {
  const read = async (/** @type {string} */ path) => {
    const response = await fetch(url + path, { headers: { cookie }, redirect: "manual" });
    strictEqual(response.status, 200, `${path} answered ${response.status}`);
    return response.text();
  };
  await read("/api/health");
  for (const [path, expected] of Object.entries(PAGES))
    ok(expected.test(await read(path)), `${path} lacks ${expected}`);
  const assets = new Set((await read("/")).match(/\/_next\/static\/[^"\\]+/g));
  ok(assets.size > 0, "The page names no script.");
  for (const asset of assets) await read(asset);
}
