import { setTimeout as sleep } from "node:timers/promises";
import type { Page } from "@playwright/test";
import { messageOf } from "@/lib/core/errors";
import { judge } from "../report";
import { middle, note, quantile } from "./figures";
import type { Site } from "./site";
import { SILENT_TARGET } from "./subjects";
import { recordVisits, type Sent, VISITS } from "./visits";

interface Tally {
  readonly endsAt: number;
  readonly pageTimes: number[];
  readonly errors: string[];
  requests: number;
}

const USERS = 50;
const READING_MS = 2000;
const TIMEOUT_MS = 30_000;

/** A problem in JSON or in a page, or an error that Next.js caught while it streamed. */
const TROUBLE = /"problem":\{|role="alert"|data-dgst=|^\w+:E\{/;

/** One user has a browser. The others, each with an account of their own, send what that browser sent. */
export async function benchCrowd(site: Site, seconds: number): Promise<void> {
  const page = await site.signIn("user0");
  const cookies: string[] = [];
  for (let number = 1; number < USERS; number++) cookies.push(await cookieOf(site, `user${number}`));
  const visits = await recordVisits(page, site.url);

  const tally: Tally = { endsAt: Date.now() + 1000 * seconds, pageTimes: [], errors: [], requests: 0 };
  const replaying = cookies.map((cookie, number) => replay(visits, cookie, number, tally));
  await Promise.all([browse(page, site, tally), ...replaying]);
  await page.context().close();

  console.log(` ${USERS} users for ${seconds} seconds, on 100 targets`);
  note("requests", tally.requests);
  note("a page, median", middle(tally.pageTimes), "ms");
  note("a page, 95th percentile", quantile(tally.pageTimes, 0.95), "ms");
  judge("errors", tally.errors.length, 0);
  for (const error of [...new Set(tally.errors)].slice(0, 5)) console.log(`    ${error}`);
}

async function cookieOf(site: Site, name: string): Promise<string> {
  const context = (await site.signIn(name)).context();
  const cookies = await context.cookies();
  await context.close();
  return cookies.map((cookie) => `${cookie.name}=${cookie.value}`).join("; ");
}

async function browse(page: Page, { url }: Site, tally: Tally): Promise<void> {
  page.on("pageerror", (error) => tally.errors.push(error.message));
  page.on("response", (response) => {
    if (response.status() >= 400) tally.errors.push(`${response.url()}: ${response.status()}`);
  });
  for (let turn = 0; Date.now() < tally.endsAt; turn++) {
    await VISITS[turn % VISITS.length]?.(page, url).catch((error) => tally.errors.push(messageOf(error)));
    await sleep(READING_MS);
  }
}

/** Each starts at another visit. */
async function replay(visits: readonly Sent[][], cookie: string, first: number, tally: Tally): Promise<void> {
  const following: Promise<void>[] = [];
  for (let turn = first; Date.now() < tally.endsAt; turn++) {
    const [document, ...others] = visits[turn % visits.length] ?? [];
    const start = performance.now();
    if (document) await send(document, cookie, tally);
    tally.pageTimes.push(performance.now() - start);
    // Nobody waits for the silent target, but every answer is read to its end.
    following.push(...others.map((request) => send(request, cookie, tally)));
    await sleep(READING_MS);
  }
  await Promise.all(following);
}

async function send({ url, headers, ...rest }: Sent, cookie: string, tally: Tally): Promise<void> {
  tally.requests++;
  try {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const response = await fetch(url, {
      ...rest,
      headers: { ...headers, cookie },
      redirect: "error",
      signal,
    });
    const lines = (await response.text()).split("\n");
    if (!response.ok) throw new Error(`status ${response.status}`);
    const trouble = lines.find((line) => TROUBLE.test(line) && !isExpected(line));
    if (trouble) throw new Error(trouble.slice(trouble.search(TROUBLE)).slice(0, 200));
  } catch (error) {
    tally.errors.push(`${new URL(url).pathname}: ${messageOf(error)}`);
  }
}

function isExpected(line: string): boolean {
  return line.startsWith(`{"target":"${SILENT_TARGET}"`) && line.includes('"unreachable"');
}
