import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "@playwright/test";
import { judge } from "../report";
import { middle, note, quantile } from "./figures";
import type { Site } from "./site";

interface Screen {
  readonly title: string;
  readonly path: string;
  /** Matches everything, until a digit is added. */
  readonly typed: string;
}

interface Feel {
  readonly longFramesPercent: number;
  readonly keyMs: number;
}

const plan = (title: string, id: string): Screen => ({ title, path: `/plans/${id}`, typed: "table t" });

const comparison = (tables: number): Screen => ({
  title: `A comparison of ${tables} tables`,
  path: `/compare?from=tables${tables}@staging&to=tables${tables}@development`,
  typed: "public.t",
});

/** The first of each is the small one, which the others are held against. */
const FAMILIES = [
  [
    plan("A plan of 50 statements in 10 migrations", "1"),
    plan("A plan of 5,000 statements in 1,000 migrations", "2"),
    plan("A plan of 5,000 statements in one migration", "3"),
    plan("The same, opened to be read a part at a time", "3?whole=1"),
  ],
  [comparison(10), comparison(1000)],
] as const;

const LONG_FRAME_MS = 50;
const WHEEL_TURNS = 150;
const KEY_ROUNDS = 7;
const SETTLE_MS = 1000;

export async function benchSmoothness(site: Site): Promise<void> {
  const page = await site.signIn("reader");
  for (const [small, ...large] of FAMILIES) {
    const usual = await feelOf(page, site, small);
    for (const screen of large) {
      const { longFramesPercent, keyMs } = await feelOf(page, site, screen);
      judge("more long frames, in points", longFramesPercent - usual.longFramesPercent, 5);
      // A search that answers within a tenth of a second feels instant, however much faster the small one is.
      judge("key to result, over the small one", keyMs / Math.max(usual.keyMs, 100), 2);
    }
  }
  await page.context().close();
}

async function feelOf(page: Page, { url }: Site, { title, path, typed }: Screen): Promise<Feel> {
  console.log(` ${title}`);
  const start = performance.now();
  await page.goto(url + path);
  await page.locator("article").first().waitFor();
  note("opened for the first time", performance.now() - start, "ms");
  await page.waitForLoadState("networkidle");
  await sleep(SETTLE_MS);

  const frames = await framesWhileScrolling(page);
  const longFramesPercent = (100 * frames.filter((ms) => ms > LONG_FRAME_MS).length) / frames.length;
  note(`frames over ${LONG_FRAME_MS} ms, of ${frames.length}`, longFramesPercent, "%");
  note("95th percentile of frames", quantile(frames, 0.95), "ms");
  const keyMs = await searchTime(page, typed);
  note("from a key to its result", keyMs, "ms");
  return { longFramesPercent, keyMs };
}

/** Down and up again, several times, so that a short page keeps moving too. */
async function framesWhileScrolling(page: Page): Promise<number[]> {
  await page.mouse.move(800, 500);
  const recording = await page.evaluateHandle(() => {
    const state = { times: [] as number[], isOn: true };
    const record = (time: number) => {
      state.times.push(time);
      if (state.isOn) requestAnimationFrame(record);
    };
    requestAnimationFrame(record);
    return state;
  });
  for (let turn = 0; turn < WHEEL_TURNS; turn++) await page.mouse.wheel(0, turn % 50 < 25 ? 240 : -240);
  const times = await recording.evaluate((state) => {
    state.isOn = false;
    return state.times;
  });
  return times.slice(1).map((time, index) => time - (times[index] ?? time));
}

/** The slower of narrowing the search by a key, and of widening it again. */
async function searchTime(page: Page, typed: string): Promise<number> {
  await page.getByRole("searchbox").fill(typed);
  await sleep(3 * SETTLE_MS);
  const [narrowing, widening]: [number[], number[]] = [[], []];
  for (let round = 0; round < KEY_ROUNDS; round++) {
    narrowing.push(await timeKey(page, "5"));
    widening.push(await timeKey(page, "Backspace"));
  }
  return Math.max(middle(narrowing), middle(widening));
}

async function timeKey(page: Page, key: string): Promise<number> {
  const watch = await page.evaluateHandle(watchNextKey);
  await page.keyboard.press(key);
  const milliseconds = await watch.evaluate(({ painted }) => painted);
  await sleep(200);
  return milliseconds;
}

/** Runs in the page. The time from the next key until a frame with another first result has been painted. */
function watchNextKey(): { painted: Promise<number> } {
  const firstResult = () => document.querySelector("article")?.textContent;
  const before = firstResult();
  const painted = new Promise<number>((resolve, reject) => {
    const look = (pressedAt: number) => {
      if (firstResult() === before) requestAnimationFrame(() => look(pressedAt));
      else setTimeout(() => resolve(performance.now() - pressedAt));
    };
    addEventListener("keydown", ({ timeStamp }) => look(timeStamp), { once: true });
    setTimeout(() => reject(new Error("The search changed nothing.")), 60_000);
  });
  return { painted };
}
