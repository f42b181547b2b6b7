import { eq } from "drizzle-orm";
import { describe, expect, test, vi } from "vitest";
import { setDisabled, setRoles } from "@/lib/accounts/people";
import { searchEvents } from "@/lib/audit/search";
import { noticeBundles, plansWithBundlesOut } from "@/lib/bundles/notice-bundles";
import { takeBundle, zipBundle } from "@/lib/bundles/take-bundle";
import { makePlan } from "@/lib/plans/make-plan";
import { readFreshness } from "@/lib/plans/read-freshness";
import { sinceLastPlan } from "@/lib/plans/since-last-plan";
import { getPlan } from "@/lib/plans/stored-plan";
import { withdrawPlan } from "@/lib/plans/withdraw-plan";
import { startRun } from "@/lib/runs/start-run";
import { plans } from "@/lib/store/tables";
import { addPerson, tokenOf } from "@/lib/testing/people";
import { lacks, runWithClient } from "@/lib/testing/programs";
import { createProject, openContext, sharedScratch } from "@/lib/testing/projects";
import { giveReview } from "./give-review";
import { readInbox } from "./inbox";

const scratch = sharedScratch("postgres");
const USERS = "CREATE TABLE users (id int);";

async function create(policy = {}) {
  const migrations = { "1_users.sql": USERS };
  const project = await createProject("postgres", {
    migrations,
    scratch,
    environments: ["staging", "production"],
  });
  project.config.environments = { production: policy };
  project.saveConfig();
  const context = await openContext(project);
  const people = {
    author: await addPerson(context, "author", "admin"),
    first: await addPerson(context, "first", "approver@production", "operator"),
    second: await addPerson(context, "second", "approver"),
  };
  return { project, context, ...people };
}

const plan = (by, afresh = false) =>
  makePlan(by, { target: "app@production", request: { origin: "migrations" }, afresh });
const say = (by, { id, digest }, verdict = "approved") =>
  giveReview(by, { planId: id, digest, verdict, note: "why" });
const codeOf = (work) =>
  work.then(
    () => "done",
    (error) => error.problem?.code ?? error,
  );

/** The code of what stops it, or `applied`. */
async function apply(by, { id }) {
  const outcome = startRun(by, { stored: await getPlan(by, id), accepted: [] }).then(({ ended }) => ended);
  return (await outcome.catch(({ problem }) => problem))?.code ?? "applied";
}

const tasksOf = async (by) => (await readInbox(by)).map(({ entry, task }) => `${task} ${entry.id}`);

describe("approval", () => {
  test("the command runs the approved plan on a protected target, and only that", async () => {
    const { project, context, first } = await create();
    const refusedFor = (id) => ({ code: 4, err: expect.stringContaining(`/plans/${id}`) });
    expect(await project.signalbox("apply app@production --yes")).toMatchObject(refusedFor(1));

    const stored = await plan(context);
    await say(first, stored);
    project.write("db/migrate/1_users.sql", "CREATE TABLE swapped (id int);");
    expect(await project.signalbox("apply app@production --yes")).toMatchObject(refusedFor(2));

    project.write("db/migrate/1_users.sql", USERS);
    await project.signalbox("export app@production --out out");
    expect(project.read("out/upgrade.sql")).toMatch(/Approvals: +first <first@example.test>/);
    const { out } = await project.signalbox("apply app@production --yes --json");
    expect(JSON.parse(out)).toMatchObject({
      plan: 1,
      digest: stored.digest,
      approvals: [{ name: first.actor.name }],
    });
  });

  test("takes as many different people as the policy says, and only while they hold the role", async () => {
    const { author, first, second } = await create({ approvals: 2 });
    const stored = await plan(author);
    expect(await codeOf(say(first, { ...stored, digest: "another" }))).toBe("wrong_digest");
    await say(first, stored);
    expect(await codeOf(say(first, stored))).toBe("already_said");
    expect(await apply(author, stored)).toBe("not_approved");
    expect((await takeBundle(author, stored)).files["upgrade.sql"]).toContain("not approved");

    await say(second, stored);
    await setRoles(author, second.actor.userId, [{ role: "approver", environment: "staging" }]);
    expect(await apply(author, stored)).toBe("not_approved");
    await setRoles(author, second.actor.userId, [{ role: "approver", environment: "production" }]);
    await setDisabled(author, first.actor.userId, true);
    expect(await apply(author, stored)).toBe("not_approved");
    await setDisabled(author, first.actor.userId, false);
    expect(await apply(author, stored)).toBe("applied");
  });

  test("is not the author's to give, even after someone else has rehearsed the plan again", async () => {
    const { author, first } = await create();
    expect(await codeOf(say(author, await plan(author)))).toBe("self_approval");
    expect(await codeOf(say(author, await plan(first, true)))).toBe("self_approval");
  });

  test("is the author's to give where the policy says so", async () => {
    const { author } = await create({ author_may_approve: true });
    const stored = await plan(author);
    await say(author, stored);
    expect(await apply(author, stored)).toBe("applied");
  });

  test("an objection outweighs it, follows the plan when that is made again, and can be withdrawn", async () => {
    const { author, first, second } = await create();
    await say(second, await plan(author), "changes-asked");
    expect(await tasksOf(author)).toEqual(["rework 1"]);

    const again = await plan(author, true);
    expect(await tasksOf(first)).toEqual(["review 2"]);
    await say(first, again);
    expect(await apply(author, again)).toBe("not_approved");
    await say(second, again, "withdrawn");
    expect([await tasksOf(first), await tasksOf(second)]).toEqual([["apply 2"], []]);

    await say(first, again, "withdrawn");
    expect(await apply(author, again)).toBe("not_approved");
  });

  test("a withdrawn plan is neither approved nor applied", async () => {
    const { author, first, second } = await create();
    const stored = await plan(author);
    await say(first, stored);
    await withdrawPlan(author, stored.id);
    expect([await apply(author, stored), await codeOf(say(second, stored))]).toEqual([
      "plan_closed",
      "plan_stale",
    ]);
    expect((await plan(author)).id).toBe(2);
  });

  test("a plan that was changed in the store cannot be read", async () => {
    const { context } = await create();
    const stored = await plan(context);
    const content = JSON.parse(
      JSON.stringify(stored.plan).replaceAll("CREATE TABLE users", "CREATE TABLE other"),
    );
    await context.store.db.update(plans).set({ content }).where(eq(plans.id, stored.id));
    await expect(getPlan(context, stored.id)).rejects.toThrow("no longer matches its digest");
  });
});

test("a stale plan shows what moved, and the next shows how it differs", async () => {
  const { project, author, first } = await create();
  const stored = await plan(author);
  project.write("db/migrate/1_users.sql", "CREATE TABLE users (id bigint);");
  await project.targets.production.execute("CREATE TABLE by_hand ()");

  const moved = [
    { before: USERS, after: "CREATE TABLE users (id bigint);" },
    { action: "add", name: "public.by_hand" },
  ];
  expect(await readFreshness(first, stored.id)).toMatchObject({ state: "stale", changes: moved });
  expect(await codeOf(say(first, stored))).toBe("plan_stale");
  expect(await sinceLastPlan(first, await plan(author))).toMatchObject({ earlierId: 1, changes: moved });
});

test("an environment takes only the very migrations that the earlier one has", async () => {
  const { project, author } = await create({ approvals: 0, after: "staging" });
  expect(await apply(author, await plan(author))).toBe("not_promoted");
  await project.signalbox("apply app@staging --yes");
  project.write("db/migrate/1_users.sql", "CREATE TABLE other ();");
  expect(await apply(author, await plan(author))).toBe("not_promoted");
  project.write("db/migrate/1_users.sql", USERS);
  expect(await apply(author, await plan(author))).toBe("applied");
});

test("a bundle names its approvers only while the policy would let it run", async () => {
  const { project, author, first } = await create({ after: "staging" });
  const stored = await plan(author);
  await say(first, stored);
  expect((await takeBundle(author, stored)).files["upgrade.sql"]).toContain("not approved");
  await project.signalbox("apply app@staging --yes");
  const { id, files } = await takeBundle(author, stored);
  expect(files["upgrade.sql"]).toContain(first.actor.name);
  await say(first, stored, "withdrawn");
  expect(await codeOf(zipBundle(author, id))).toBe("not_approved");
});

test("a policy under a misspelt name is reported", async () => {
  const { project } = await create();
  project.config.environments = { prodution: { approvals: 2 } };
  project.saveConfig();
  expect(await project.signalbox("config")).toMatchObject({
    code: 2,
    err: expect.stringContaining("did you mean production?"),
  });
});

test("an override takes an admin's token with that scope, and a reason, and is recorded", async () => {
  const { project, author, first } = await create();
  const override = async (token, reason = "outage") =>
    (await project.signalbox(`apply app@production --yes --override=${reason}`, { SIGNALBOX_TOKEN: token }))
      .code;

  const others = [
    "",
    await tokenOf(first, "override"),
    await tokenOf(author, "apply"),
    await tokenOf(author, "override", "staging"),
  ];
  for (const token of others) expect(await override(token)).toBe(4);
  const token = await tokenOf(author, "override");
  expect(await override(token, "")).toBe(2);
  expect(await project.versions("production")).toEqual([]);

  expect(await override(token)).toBe(0);
  expect(await searchEvents(author, { action: "run.overridden" }, 9)).toMatchObject([
    { actor: author.actor.name, via: "token test", summary: expect.stringContaining("Reason: outage") },
  ]);
});

/** The server lets go of a bundle's lock a moment after its client has gone. */
function noticed(context, id) {
  const look = async () => {
    await noticeBundles(context);
    const stored = await getPlan(context, id);
    return stored.outside && stored;
  };
  return vi.waitUntil(look, { timeout: 10_000 });
}

describe.skipIf(lacks("psql"))("a bundle that is run by hand", () => {
  test.each([
    ["is verified", "", { verified: true }],
    [
      "is not verified if more was done",
      "CREATE INDEX ON users (id);",
      { verified: false, differences: [{ kind: "index" }] },
    ],
  ])("is noticed, and %s", async (_, more, outside) => {
    const { project, author } = await create();
    const stored = await plan(author);
    const { files } = await takeBundle(author, stored);
    await noticeBundles(author);
    expect(await plansWithBundlesOut(author)).toMatchObject([{ id: stored.id }]);

    await runWithClient(project.targets.production.address, files["upgrade.sql"] + more);
    expect(await noticed(author, stored.id)).toMatchObject({ outside });
    expect(await plansWithBundlesOut(author)).toEqual([]);
  });

  test("is not taken for that of a plan whose file was corrected afterwards", async () => {
    const { project, author } = await create();
    const ran = await takeBundle(author, await plan(author));
    project.write("db/migrate/1_users.sql", `${USERS} INSERT INTO users VALUES (1);`);
    await takeBundle(author, await plan(author));
    await runWithClient(project.targets.production.address, ran.files["upgrade.sql"]);
    await noticed(author, 1);
    expect(await searchEvents(author, { action: "plan.applied_outside" }, 9)).toMatchObject([{ planId: 1 }]);
  });

  test("is not taken for one that Signalbox ran as another plan", async () => {
    const { author, first } = await create();
    const stored = await plan(author);
    await takeBundle(author, stored);
    const again = await plan(author, true);
    await say(first, again);
    await apply(author, again);
    await noticeBundles(author);
    expect((await getPlan(author, stored.id)).outside).toBeNull();
  });
});
