import { readFileSync } from "node:fs";
import { drizzle } from "drizzle-orm/node-postgres";
import { migrate } from "drizzle-orm/node-postgres/migrator";
import pg from "pg";
import { expect, test } from "vitest";
import { remarksOn } from "@/lib/approvals/discussion";
import { tallyOf } from "@/lib/approvals/tally";
import { installedPath } from "@/lib/core/installation";
import { listPlans } from "@/lib/plans/stored-plan";
import { listRuns } from "@/lib/runs/stored-run";
import { createDatabase } from "@/lib/testing/databases";
import { createFolder, createProject, openContext } from "@/lib/testing/projects";

test("a store from before accounts opens whole, and its typed approvals no longer count", async () => {
  const project = await createProject("postgres", { environments: ["production"] });
  // The store that a project comes with is up to date already.
  project.env.SIGNALBOX_STORE_URL = (await createDatabase("postgres")).url;
  const read = (name) => readFileSync(installedPath("migrations", name), "utf8");
  const journal = JSON.parse(read("meta/_journal.json"));
  const first = createFolder({
    "meta/_journal.json": JSON.stringify({ ...journal, entries: journal.entries.slice(0, 1) }),
    "0000_store.sql": read("0000_store.sql"),
  });
  const pool = new pg.Pool({ connectionString: project.env.SIGNALBOX_STORE_URL });
  await migrate(drizzle(pool), { migrationsFolder: first.root });
  await pool.query(`
    INSERT INTO plans (target, title, status, request, basis, digest, worker)
    VALUES ('app@production', 'Ran', 'ready', '{}', 'a', 'a', 1), ('app@production', 'Open', 'ready', '{}', 'b', 'b', 1);
    INSERT INTO runs (plan_id, status, accepted, worker, ended_at) VALUES (1, 'applied', '[]', 1, now());
    INSERT INTO approvals (plan_id, digest, approver) VALUES (2, 'b', 'typed')`);
  await pool.end();

  const context = await openContext(project);
  const [open, ran] = await listPlans(context, "app@production", 9);
  expect([open.appliedAt, ran.appliedAt]).toEqual([null, expect.any(Date)]);
  expect(await listRuns(context, {}, 9)).toMatchObject([{ title: "Ran", status: "applied" }]);
  expect(await remarksOn(context, open)).toMatchObject([
    { by: expect.stringContaining("typed"), verdict: "approved" },
  ]);
  expect(await tallyOf(context, open)).toMatchObject({ isApproved: false });
});

test("a store that a newer release has upgraded is refused", async () => {
  const project = await createProject("postgres", {
    migrations: { "1_users.sql": "CREATE TABLE users ();" },
  });
  const pool = new pg.Pool({ connectionString: project.env.SIGNALBOX_STORE_URL });
  await pool.query(`
    INSERT INTO drizzle.__drizzle_migrations (hash, created_at)
    SELECT 'newer', max(created_at) + 1 FROM drizzle.__drizzle_migrations`);
  await pool.end();

  const { code, err } = await project.signalbox("apply app@test --yes");
  expect([code, err]).toEqual([4, expect.stringMatching(/^store_too_new: A newer release.*\n {2}Upgrade/)]);
  expect(await project.versions("test")).toEqual([]);
});
