import type { Page } from "@playwright/test";
import { judge } from "../report";
import { middle, note } from "./figures";
import type { Site } from "./site";

interface Paint {
  /** The browser's first contentful paint, which may be only the top bar and a spinner. */
  readonly first: number;
  /** The first frame that has the grid of targets. */
  readonly grid: number;
  /** When each target that answers has its status. */
  readonly statuses: number;
}

const ROUNDS = 15;

export async function benchFirstPaint(one: Site, many: Site): Promise<void> {
  const [alone, among] = [await watching(one, 0), await watching(many, 1)];
  const paints: Record<"one" | "many", Paint[]> = { one: [], many: [] };
  // They take turns, so that a busy moment of the machine slows both alike.
  for (let round = 0; round < ROUNDS; round++) {
    paints.one.push(await load(alone, one));
    paints.many.push(await load(among, many));
  }
  await Promise.all([alone, among].map((page) => page.context().close()));

  const of = (site: "one" | "many", moment: keyof Paint) => middle(paints[site].map((each) => each[moment]));
  console.log(" The overview");
  for (const [moment, label] of [
    ["first", "first paint"],
    ["grid", "grid painted"],
  ] as const) {
    note(`${label}, 1 target`, of("one", moment), "ms");
    note(`${label}, 100 targets`, of("many", moment), "ms");
    judge("100 over 1", of("many", moment) / of("one", moment), 2);
  }
  note("status of 1 target", of("one", "statuses"), "ms");
  note("status of the 99 that answer", of("many", "statuses"), "ms");
}

async function watching(site: Site, silentTargets: number): Promise<Page> {
  const page = await site.signIn("painter");
  await page.addInitScript(markMoments, silentTargets);
  await page.goto("about:blank");
  return page;
}

/** Runs in the page. A task that is queued from an animation frame runs once that frame is painted. */
function markMoments(silentTargets: number): void {
  const markWhen = (name: string, isSo: () => boolean | undefined) =>
    requestAnimationFrame(() => (isSo() ? setTimeout(() => performance.mark(name)) : markWhen(name, isSo)));
  const cells = () => [...document.querySelectorAll("main [data-target]")];
  const asking = () => cells().filter((cell) => cell.textContent?.includes("Asking"));
  markWhen("grid", () => cells()[0]?.checkVisibility());
  markWhen("statuses", () => cells().length > 0 && asking().length <= silentTargets);
}

async function load(page: Page, { url }: Site): Promise<Paint> {
  await page.goto(url);
  await page.waitForFunction(() => performance.getEntriesByName("statuses").length > 0, null, {
    polling: 100,
  });
  const paint = await page.evaluate(() => {
    const at = (name: string) => performance.getEntriesByName(name)[0]?.startTime ?? Number.NaN;
    return { first: at("first-contentful-paint"), grid: at("grid"), statuses: at("statuses") };
  });
  await page.goto("about:blank");
  return paint;
}
