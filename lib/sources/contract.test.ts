import { describe, expect, test } from "vitest";
import { FORMATS } from "@/lib/config/config-shape";
import { dialects } from "@/lib/dialects/dialects";
import { testOn } from "@/lib/testing/engines";
import { creating, LAYOUTS, must, namesIn, statusOf, tablesIn } from "@/lib/testing/formats";
import { DIALECTS } from "@/lib/testing/programs";
import { createProject, openContext, sharedScratch } from "@/lib/testing/projects";
import { sourceNamed, sources } from "./sources";

const MIGRATIONS = [
  ...creating("orders", "items"),
  {
    number: 3,
    name: "drop_orders",
    up: "DROP TABLE orders",
    down: "CREATE TABLE orders (id int PRIMARY KEY)",
  },
];
const NAMES = namesIn(MIGRATIONS);

test("every format has a source, and is in this suite", () => {
  expect(sources.map(({ format }) => format)).toEqual([...FORMATS]);
  expect(Object.keys(LAYOUTS)).toEqual(expect.arrayContaining([...FORMATS]));
});

describe.each(DIALECTS)("on %s", (dialect) => {
  describe.each(Object.keys(LAYOUTS))("%s", (layout) => {
    const [format] = layout.split(" ");
    const projectWith = (migrations, database = {}) =>
      createProject(dialect, { migrations, scratch: sharedScratch(dialect), database });
    // These two have suites of their own, on both engines.
    const onBoth = ["sql", "rails"].includes(format) ? testOn("mysql", dialect) : test;

    onBoth("is found from its files, and goes there and back by runs and by bundles", async () => {
      const project = await projectWith(LAYOUTS[layout](MIGRATIONS));
      const database = project.targets.test;
      const before = await statusOf(project);
      expect([before.format, namesIn(before.pending), before.concerns]).toEqual([format, NAMES, []]);

      const first = await must(project, `apply app@test --yes --json --to ${before.pending[0].version}`);
      expect(JSON.parse(first.out).verified).toBe(true);
      const manifest = JSON.parse((await must(project, "export app@test --out out --json")).out);
      expect(manifest).toMatchObject({ rehearsed: true, rollback: "proven" });
      expect(manifest.hazards.map(({ rule }) => rule)).toContain("drop-table");
      expect((await project.runFile("test", "out/rollback.sql")).err).toContain("not the planned one");

      expect((await project.runFile("test", "out/upgrade.sql")).code).toBe(0);
      expect((await project.runFile("test", "out/upgrade.sql")).err).toContain("not the planned one");
      const after = await statusOf(project);
      expect([namesIn(after.applied), after.pending, after.concerns]).toEqual([NAMES, [], []]);
      expect(await tablesIn(database)).toEqual(["items"]);
      await must(project, "drift app@test --check");

      expect((await project.runFile("test", "out/rollback.sql")).code).toBe(0);
      expect(await tablesIn(database)).toEqual(["orders"]);
      const undone = await must(project, "rollback app@test --yes --accept all --json");
      expect(JSON.parse(undone.out)).toMatchObject({ verified: true, rollback: "proven" });
      expect([await tablesIn(database), namesIn((await statusOf(project)).pending)]).toEqual([[], NAMES]);
    });

    if (layout !== format) return;

    testOn("mysql", dialect)("takes on a database with a baseline, and then sees its drift", async () => {
      const project = await projectWith({}, { format });
      // The default must not be taken for a placeholder, or for the end of a statement.
      await project.targets.test.execute(
        `CREATE TABLE orders (id int PRIMARY KEY, note varchar(9) DEFAULT '\${a};')`,
      );

      const { err } = await must(project, "baseline app@test --yes");
      expect(err).toContain("is what 1 migration builds");
      const status = await statusOf(project);
      expect([namesIn(status.applied), status.pending, status.concerns]).toEqual([["baseline"], [], []]);

      await project.targets.test.execute("ALTER TABLE orders ADD by_hand int");
      expect(await project.signalbox("drift app@test --check")).toMatchObject({
        code: 3,
        out: expect.stringContaining("by_hand"),
      });
    });

    testOn("postgres", dialect)("runs nothing while its tool's lock is held", async () => {
      const project = await projectWith(LAYOUTS[layout](MIGRATIONS.slice(0, 1)));
      const [target] = (await openContext(project)).project.targets;
      const key = sourceNamed(format).lockOf(target, dialects[dialect]);
      await project.targets.test.pool.pin(async (session) => {
        await session.execute(`SELECT ${dialects[dialect].lock.take(key)}`);
        const { code, err } = await project.signalbox("apply app@test --yes --out out");
        expect([code, err]).toEqual([4, expect.stringContaining("lock_held")]);
        expect((await project.runFile("test", "out/upgrade.sql")).err).toContain(
          "another migration is running",
        );
      });
      expect(await tablesIn(project.targets.test)).toEqual([]);
    });
  });
});
