import { expect, test, vi } from "vitest";
import { makePlan } from "@/lib/plans/make-plan";
import { createProject, openContext, sharedScratch } from "@/lib/testing/projects";
import { askForStatuses } from "./overview-statuses";
import { startRun } from "./start-run";

test("viewers share a reading until a run ends", async () => {
  const migrations = { "1_users.sql": "CREATE TABLE users (id int);" };
  const project = await createProject("postgres", { migrations, scratch: sharedScratch("postgres") });
  const context = await openContext(project);
  const stored = await makePlan(context, { target: "app@test", request: { origin: "migrations" } });
  const read = async () => (await askForStatuses(context))[0];

  // The reading seems to take a minute, so it is kept for as long as any can be.
  const [asking] = await askForStatuses(context);
  const now = performance.now.bind(performance);
  vi.spyOn(performance, "now").mockImplementation(() => now() + 60_000);
  const before = await asking;
  expect(before).toMatchObject({ pending: 1 });
  expect(await read()).toBe(before);

  await (await startRun(context, { stored, accepted: [] })).ended;
  expect(await read()).toMatchObject({ pending: 0 });
});
