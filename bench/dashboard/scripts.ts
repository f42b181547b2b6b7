import type { Page } from "@playwright/test";
import { judge } from "../report";
import { note } from "./figures";
import type { Site } from "./site";

const MOST_KILOBYTES = 250;

const PAGES = [
  "/",
  "/account",
  "/activity",
  "/compare?from=tables10@staging&to=tables10@development",
  "/connections",
  "/copy",
  "/fleets/fleet@staging",
  "/inbox",
  "/people",
  "/plans/1",
  "/plans/1?tab=schema",
  "/rollouts/1",
  "/runs/1",
  "/sign-in",
  "/sign-in/unknown",
  "/targets/small@staging",
  "/targets/small@staging/activity",
  "/targets/small@staging/drift",
  "/targets/small@staging/tasks",
  "/targets/tables10@staging/schema",
];

export async function benchScripts(site: Site): Promise<void> {
  console.log(" JavaScript that a page loads, as it is sent");
  const page = await site.signIn("weigher");
  const devtools = await page.context().newCDPSession(page);
  const sizes: number[] = [];
  for (const path of PAGES) {
    await devtools.send("Network.clearBrowserCache");
    await page.goto(site.url + path, { waitUntil: "networkidle" });
    const kilobytes = (await scriptBytes(page)) / 1000;
    note(path.slice(0, 34), kilobytes, "kB");
    sizes.push(kilobytes);
  }
  judge("the most, in kB", Math.max(...sizes), MOST_KILOBYTES);
  await page.context().close();
}

/** With those that the page goes on to load by itself. */
function scriptBytes(page: Page): Promise<number> {
  return page.evaluate(() => {
    const resources = performance.getEntriesByType("resource") as PerformanceResourceTiming[];
    const scripts = resources.filter(({ name }) => new URL(name).pathname.endsWith(".js"));
    return scripts.reduce((sum, { encodedBodySize }) => sum + encodedBodySize, 0);
  });
}
