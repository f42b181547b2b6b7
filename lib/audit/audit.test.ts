import { expect, test } from "vitest";
import { addPerson } from "@/lib/testing/people";
import { createProject, openContext } from "@/lib/testing/projects";
import { exportEvents } from "./export-events";
import { recordAudit } from "./record";
import { searchEvents } from "./search";
import { verifyTrail } from "./verify";

async function create(count = 0) {
  const project = await createProject("postgres", {});
  const context = await openContext(project);
  const record = (deed = {}, actor = context.actor) =>
    context.store.db.transaction((tx) =>
      recordAudit(tx, actor, { action: "plan.made", summary: "made it", ...deed }),
    );
  await Promise.all(Array.from({ length: count }, () => record()));
  return { project, context, record, query: (sql) => context.store.pool.query(sql) };
}

async function exported(context, format) {
  let text = "";
  for await (const piece of exportEvents(context, {}, format)) text += piece;
  return text;
}

test("events written at once, with any text, make one chain; one rolled back leaves no gap", async () => {
  const { project, context, record } = await create(20);
  const undone = context.store.db.transaction(async (tx) => {
    await recordAudit(tx, context.actor, { action: "plan.made", summary: "never" });
    tx.rollback();
  });
  await expect(undone).rejects.toThrow();
  await record({ summary: "a\0b\ud800", details: { text: "a\0b\ud800\n", absent: undefined, 2: [1.5] } });

  const { code, out } = await project.signalbox("audit verify --json");
  expect([code, JSON.parse(out)]).toMatchObject([0, { intact: true, events: 21 }]);
});

test.each([
  ["UPDATE audit_events SET actor = 'another' WHERE id = 2", "Event 2 was altered"],
  ["DELETE FROM audit_events WHERE id = 2", "Event 2 is missing"],
  ["DELETE FROM audit_events WHERE id = 3", "cut short"],
  ["TRUNCATE audit_events", "cut short"],
])("the store refuses %s, and it shows if its owner forces it", async (sql, fault) => {
  const { project, context, query } = await create(3);
  const { head } = await verifyTrail(context.store);
  await expect(query(sql)).rejects.toThrow("append-only");
  await query(`ALTER TABLE audit_events DISABLE TRIGGER append_only; ${sql}`);
  expect(await project.signalbox(`audit verify --anchor ${head}`)).toMatchObject({
    code: 3,
    out: expect.stringContaining(fault),
  });
});

test("people see the events of their environments, and admins also those of accounts", async () => {
  const { context, record } = await create();
  const viewer = await addPerson(context, "viewer", "viewer@test");
  await record({ target: "app@test", summary: "100% made" });
  await record({ target: "app@production" });
  const idsFor = async (by, filter) => (await searchEvents(by, filter, 9)).map(({ id }) => id);

  expect(await idsFor(viewer, {})).toEqual([2]);
  expect(await idsFor(context, {})).toEqual([3, 2, 1]);
  expect(await idsFor(context, { text: "% MADE" })).toEqual([2]);
  expect(await idsFor(context, { until: "2001-01-01" })).toEqual([]);
});

test("an export holds every event, and no cell that a spreadsheet would run", async () => {
  const { context, record } = await create(1001);
  await record({ summary: '=HYPERLINK("x"), more' }, { name: "@cmd", via: "-1" });

  expect(JSON.parse(await exported(context, "json"))).toHaveLength(1002);
  const lines = (await exported(context, "csv")).trimEnd().split("\n");
  expect(lines).toHaveLength(1003);
  expect(lines[1]).toContain(`,'@cmd,'-1,plan.made,"'=HYPERLINK(""x""), more",`);
});
