import type { Page, Request } from "@playwright/test";

/** A request as a browser sent it. */
export interface Sent {
  readonly url: string;
  readonly method: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: string;
}

type Visit = (page: Page, url: string) => Promise<void>;

function opening(path: string, text: string): Visit {
  return async (page, url) => {
    await page.goto(url + path);
    await page.getByRole("main").getByText(text).first().waitFor();
  };
}

const commentOnPlan: Visit = async (page, url) => {
  await opening("/plans/2?tab=discussion", "are as they were")(page, url);
  await page.getByRole("button", { name: "Comment on the plan" }).click();
  await page.getByLabel("Your comment").fill("Looks fine.");
  await page.getByRole("button", { name: "Comment", exact: true }).click();
  await page.getByRole("dialog").waitFor({ state: "hidden" });
};

const jumpToTable: Visit = async (page, url) => {
  await opening("/targets/app1@development/schema", "Tables and their keys")(page, url);
  await page.keyboard.press("Control+k");
  await page.getByRole("combobox").fill("t7");
  await page.getByRole("option", { name: "public.t7" }).waitFor();
};

/** What a user does, one after the other. Each ends when its result is on the screen. */
export const VISITS: readonly Visit[] = [
  opening("/", "10 pending"),
  opening("/targets/app2@staging", "Review 10 migrations"),
  opening("/plans/2", "are as they were"),
  commentOnPlan,
  jumpToTable,
  opening("/compare?from=app1@staging&to=app1@development", "SQL that turns"),
  opening("/runs/1", "statements ran"),
  opening("/activity", "plan 2"),
];

/** The requests of each visit, without the files that a browser keeps. */
export async function recordVisits(page: Page, url: string): Promise<Sent[][]> {
  const recorded: Sent[][] = [];
  for (const visit of VISITS) {
    await page.goto("about:blank");
    const requests: Request[] = [];
    const keep = (request: Request) => requests.push(request);
    page.on("request", keep);
    await visit(page, url);
    page.off("request", keep);
    recorded.push(requests.filter(isDynamic).map(sentOf));
  }
  return recorded;
}

function isDynamic(request: Request): boolean {
  return ["document", "fetch"].includes(request.resourceType());
}

function sentOf(request: Request): Sent {
  const [url, method, body] = [request.url(), request.method(), request.postData() ?? undefined];
  return { url, method, body, headers: { ...request.headers(), origin: new URL(url).origin } };
}
