import { randomBytes } from "node:crypto";
import { describe, expect, onTestFinished, test } from "vitest";
import { giveReview } from "@/lib/approvals/give-review";
import { readInbox } from "@/lib/approvals/inbox";
import { dialects } from "@/lib/dialects/dialects";
import { makePlan } from "@/lib/plans/make-plan";
import { getPlan } from "@/lib/plans/stored-plan";
import { administer } from "@/lib/targets/administer";
import { takeCensus } from "@/lib/targets/groups";
import { readStatus } from "@/lib/targets/status";
import { addPerson } from "@/lib/testing/people";
import { DIALECTS, runWithClient } from "@/lib/testing/programs";
import { createProject, openContext, sharedScratch } from "@/lib/testing/projects";
import { migration } from "@/lib/testing/rails";
import { eventually } from "@/lib/testing/worker";
import { cancelRollout, startRollout } from "./start-rollout";
import { watchRollout } from "./watch-rollout";

const ODD = `O'Neil "Co" @`;
const NAMES = ["a", "b", "c", "d", ODD];
const MIGRATIONS = {
  "1_note.sql": "ALTER TABLE orders ADD note text;",
  "2_ratio.sql": "INSERT INTO orders (id) SELECT id + 1 FROM orders;",
};
const KINDS = [...DIALECTS.map((dialect) => [dialect, "database"]), ["postgres", "schema"]];

/** Five tenants, each with the table `orders`. */
async function createFleet(
  dialect,
  kind,
  { environment = "customers", migrations = MIGRATIONS, settings = {} } = {},
) {
  const project = await createProject(dialect, {
    migrations,
    scratch: sharedScratch(dialect),
    environments: ["home"],
  });
  const { url, address, name: home } = project.targets.home;
  const { quoteName, databases, settings: sessions } = dialects[dialect];
  const prefix = `t${randomBytes(3).toString("hex")}_`;
  const addressOf = (tenant) => (kind === "schema" ? address : { ...address, database: prefix + tenant });
  const pathOf = (tenant) => (kind === "schema" ? sessions.searchPath([prefix + tenant]) : []);
  const query = (tenant, sql) =>
    administer(
      dialects[dialect],
      { name: tenant, address: addressOf(tenant), setup: pathOf(tenant) },
      (session) => session.query(sql),
    );
  for (const tenant of NAMES) {
    await project.targets.home.execute(`CREATE ${kind} ${quoteName(prefix + tenant)}`);
    await query(tenant, "CREATE TABLE orders (id int PRIMARY KEY)");
  }
  onTestFinished(() =>
    project.targets.home.pool.pin(async (session) => {
      for (const tenant of NAMES) await databases.drop(session, prefix + tenant, { force: true });
    }),
  );

  const place =
    kind === "schema"
      ? { url, search_path: [`${prefix}{tenant}`, "public"] }
      : { url: url.replace(home, `${prefix}{tenant}`) };
  project.config.databases.app.targets[environment] = {
    ...place,
    tenants: { like: `${prefix}%` },
    ...settings,
  };
  project.saveConfig();
  const notes = async () =>
    Promise.all(
      NAMES.map((tenant) =>
        query(tenant, "SELECT note FROM orders").then(
          () => true,
          () => false,
        ),
      ),
    );
  return { ...project, prefix, query, notes, addressOf };
}

describe.each(KINDS)("tenants on %s, a %s each", (dialect, kind) => {
  test("that are alike share a plan and a bundle, the odd one has its own, and one that is missing holds up no other", async () => {
    const project = await createFleet(dialect, kind, { settings: { tenants: [...NAMES, "gone"] } });
    await project.query("c", "CREATE INDEX by_hand ON orders (id)");
    const context = await openContext(project);
    expect(await takeCensus(context.project, context.project.fleets[0])).toMatchObject({
      groups: [
        { tenants: { length: 4 } },
        { tenants: ["c"], differing: [expect.stringContaining("by_hand")] },
      ],
      unreadable: [{ tenant: "gone" }],
    });

    await project.signalbox("export app@customers --out out");
    expect(project.read("out/group-1/tenants.txt").split("\n")).toContain(project.prefix + ODD);
    const variable = kind === "schema" ? `\\set schema '${(project.prefix + ODD).replace("'", "''")}'\n` : "";
    expect(
      await runWithClient(project.addressOf(ODD), variable + project.read("out/group-1/upgrade.sql")),
    ).toMatchObject({ code: 0 });
    expect(await project.signalbox("apply app:b@customers --yes --to 1")).toMatchObject({ code: 0 });
    expect(await project.notes()).toEqual([false, true, false, false, true]);

    const { out, err } = await project.signalbox("apply app@customers --yes");
    expect(err).toContain("The tenant gone is left out");
    expect(out).toBe("4 of 4 tenants of app@customers have their plan (rollout 1).\n");
    expect(await readStatus(context.project, "app@customers")).toMatchObject({
      pending: [],
      tenants: { total: 6, behind: 0, unreadable: 1 },
    });
  });
});

describe("a rollout", () => {
  const failOn = (project, ...tenants) =>
    Promise.all(tenants.map((tenant) => project.query(tenant, "INSERT INTO orders VALUES (1), (2)")));

  test("needs one approval, stops at its canary and at its limit of failures, and is resumed on the same approval", async () => {
    const settings = { rollout: { parallel: 1, max_failures: 1 } };
    const project = await createFleet("postgres", "schema", { environment: "production", settings });
    expect(await project.signalbox("apply app@production --yes")).toMatchObject({
      code: 4,
      err: expect.stringContaining("not_approved"),
    });
    const context = await openContext(project);
    const reviewer = await addPerson(context, "reviewer", "approver");
    expect(await readInbox(reviewer)).toMatchObject([{ task: "review" }]);
    const { digest, plan } = await getPlan(context, 1);
    await giveReview(reviewer, { planId: 1, digest, verdict: "approved", note: "" });
    const roll = async () =>
      (await startRollout(context, { target: "app@production", planIds: [1], accepted: [] })).ended;

    const [canary, , third] = plan.tenants.names;
    await failOn(project, canary, third);
    expect((await roll()).message).toContain(`failed on its canary, ${canary}`);
    await project.query(canary, "DELETE FROM orders");
    expect((await roll()).message).toContain("failed on 1 tenant");
    expect(await watchRollout(context, 2)).toMatchObject({
      applied: 2,
      total: 5,
      notable: [{ tenant: third, status: "failed" }],
    });

    await project.query(third, "DELETE FROM orders");
    expect((await project.signalbox("resolve app@production --resume --yes")).out).toContain(
      "5 of 5 tenants",
    );
    expect((await getPlan(context, 1)).appliedAt).not.toBeNull();
  });

  /** An approved rollout, held on its canary until `goOn`. */
  async function heldRollout() {
    const untilEmpty = "WHILE EXISTS (SELECT FROM orders) LOOP PERFORM pg_sleep(0.05); END LOOP;";
    const migrations = { "1_slow.sql": `DO $$ BEGIN ${untilEmpty} END $$;` };
    const project = await createFleet("postgres", "schema", { environment: "production", migrations });
    for (const tenant of NAMES) await project.query(tenant, "INSERT INTO orders VALUES (1)");
    const context = await openContext(project);
    const target = "app@production";
    const request = { origin: "migrations", groupOf: "a" };
    const { id: planId, plan } = await makePlan(context, { target, request });
    const reviewer = await addPerson(context, "reviewer", "approver");
    const review = (verdict) => giveReview(reviewer, { planId, digest: plan.digest, verdict, note: "" });
    await review("approved");

    const { id, ended } = await startRollout(context, { target, planIds: [planId], accepted: [] });
    const sleepers =
      "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'";
    await eventually(async () => expect(await project.targets.home.query(sleepers)).toHaveLength(1));
    const goOn = async () => {
      for (const tenant of NAMES) await project.query(tenant, "DELETE FROM orders");
      return ended;
    };
    return { context, id, review, goOn };
  }

  test("that loses its approval begins no further run, and says how far it got", async () => {
    const { review, goOn } = await heldRollout();
    await review("withdrawn");
    expect(await goOn()).toMatchObject({
      kind: "failed",
      message: "app@production needs 1 approval, and plan 1 has none. It stopped after running on 1 tenant.",
    });
  });

  test("that is cancelled finishes the run under way, and begins no other", async () => {
    const { context, id, goOn } = await heldRollout();
    await cancelRollout(context, id);
    expect(await goOn()).toMatchObject({ code: "cancelled" });
    expect((await context.store.pool.query("SELECT status FROM runs")).rows).toEqual([{ status: "applied" }]);
  });

  test("takes its tenants from a query, reaches no other, and runs Rails migrations in each schema", async () => {
    const migrations = migration(1, "add_note", "def change\nadd_column :orders, :note, :text\nend");
    const settings = { tenants: { query: "SELECT name FROM accounts", on: "app@home" } };
    const project = await createFleet("postgres", "schema", { migrations, settings });
    await project.targets.home.execute(
      "CREATE TABLE accounts AS VALUES ('a'), ('d')",
      "ALTER TABLE accounts RENAME column1 TO name",
      "CREATE TABLE schema_migrations (version varchar PRIMARY KEY)",
      "INSERT INTO schema_migrations VALUES ('1')",
    );
    expect(await project.signalbox("apply app:b@customers --yes")).toMatchObject({
      code: 2,
      err: expect.stringContaining("has no tenant b"),
    });
    await project.signalbox("export app@customers --out out");
    const script = `\\set schema ${project.prefix}a\n${project.read("out/group-1/upgrade.sql")}`;
    expect(await runWithClient(project.addressOf("a"), script)).toMatchObject({ code: 0 });
    expect(await project.signalbox("apply app@customers --yes")).toMatchObject({ code: 0 });
    expect(await project.notes()).toEqual([true, false, false, true, false]);

    const own = migration(
      2,
      "own",
      'def change\nadd_column :orders, :dir, :text, default: "#{current_schema}_files"\nend',
    );
    for (const [name, text] of Object.entries(own)) project.write(`db/migrate/${name}`, text);
    expect((await project.signalbox("export app@customers --out own")).err).toContain("tenant_specific");
  });

  test("notices the tenants that were migrated or rolled back alone", async () => {
    const migrations = {
      "1_fill.sql": "INSERT INTO orders VALUES (1);",
      "1_fill.down.sql": "DELETE FROM orders;",
    };
    const project = await createFleet("postgres", "schema", {
      migrations,
      settings: { rollout: { parallel: 1, max_failures: 1 } },
    });
    const context = await openContext(project);
    const alone = (command, tenant) =>
      project.signalbox(`${command} app:${tenant}@customers --yes --accept all`);
    const census = () => takeCensus(context.project, context.project.fleets[0]);
    const largest = (await census()).groups[0].tenants.at(-1);
    await project.query(largest, "CREATE INDEX by_hand ON orders (id)");
    const request = { origin: "migrations", groupOf: "a" };
    const { id, plan } = await makePlan(context, { target: "app@customers", request });
    const [first, second, third] = plan.tenants.names;
    expect(plan.tenants.names).not.toContain(largest);

    const roll = async () =>
      (await startRollout(context, { target: "app@customers", planIds: [id], accepted: [] })).ended;
    await alone("apply", first);
    await failOn(project, second, third);
    expect((await roll()).message).toContain(`failed on its canary, ${second}`);
    await project.query(second, "DELETE FROM orders");
    await roll();
    await alone("rollback", second);
    await project.query(third, "DELETE FROM orders");
    await roll();
    expect(await project.query(second, "SELECT id FROM orders")).toEqual([{ id: 1 }]);
  });
});
