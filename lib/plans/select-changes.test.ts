import { strFromU8, unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { renderBundle } from "@/lib/bundles/render-bundle";
import { summariseChanges } from "@/lib/compare/change-summary";
import { possibleRenames } from "@/lib/compare/compare-schemas";
import { readPair } from "@/lib/compare/read-pair";
import { saveAsMigration, zipChanges } from "@/lib/compare/take-changes";
import { startRun } from "@/lib/runs/start-run";
import { DIALECTS, runWithClient } from "@/lib/testing/programs";
import { createProject, openContext, sharedScratch } from "@/lib/testing/projects";
import { makePlan } from "./make-plan";
import { readFreshness } from "./read-freshness";

const MOODS = {
  postgres: (labels) => [`CREATE TYPE mood AS ENUM (${labels})`, "CREATE TABLE moods (now mood)"],
  mysql: (labels) => [`CREATE TABLE moods (now enum(${labels}))`],
};

describe.each(DIALECTS)("chosen changes on %s", (dialect) => {
  const scratch = sharedScratch(dialect);

  /** All changes are chosen but the table `unwanted`, and the rename is taken. */
  async function create(database = {}) {
    const project = await createProject(dialect, { scratch, database, environments: ["old", "new"] });
    await project.targets.old.execute(
      "CREATE TABLE users (id int, mail text, fax date)",
      "INSERT INTO users (mail) VALUES ('kept')",
      ...MOODS[dialect]("'sad'"),
    );
    await project.targets.new.execute(
      "CREATE TABLE users (id bigint, email text)",
      "CREATE TABLE unwanted (id int)",
      ...MOODS[dialect]("'sad', 'glad'"),
    );
    const context = await openContext(project);
    const pair = await readPair(context.project, { from: "app@old", to: "app@new", omissions: {} });
    const wanted = summariseChanges(pair.from, pair.to).filter(({ name }) => !name.includes("unwanted"));
    const choice = { only: wanted.map(({ id }) => id), renames: possibleRenames(pair, {}) };
    const dump = async () => (await project.signalbox("dump app@old")).out;

    return {
      ...{ project, context, pair, choice, dump },
      before: await dump(),
      plan: () =>
        makePlan(context, {
          target: "app@old",
          request: { origin: "diff", like: "app@new", omissions: {}, ...choice },
        }),
      run: (sql) => runWithClient(project.targets.old.address, sql),
      async expectMade() {
        const { changes } = JSON.parse((await project.signalbox("diff app@old app@new --json")).out);
        expect(changes.map(({ name }) => name)).toEqual([expect.stringContaining("unwanted")]);
        expect(await project.targets.old.query("SELECT email FROM users")).toEqual([{ email: "kept" }]);
      },
    };
  }

  test("are downloaded with their reverse", async () => {
    const { pair, choice, run, dump, before, expectMade } = await create();
    const files = unzipSync(zipChanges(pair, choice));
    await run(strFromU8(files["upgrade.sql"]));
    await expectMade();

    expect(strFromU8(files["rollback.sql"])).toMatch(/cannot bring back .*users.fax/);
    await run(strFromU8(files["rollback.sql"]));
    expect(await dump()).toBe(before);
  });

  test("are saved as the next migration, which applies and rolls back", async () => {
    const { project, context, pair, choice, expectMade } = await create();
    project.write("db/migrate/009_first.sql", "SELECT 1;");
    const save = (name) => saveAsMigration(context.project, pair, choice, name);
    expect(save("Tidy users")).toEqual([
      "db/migrate/010_tidy_users.sql",
      "db/migrate/010_tidy_users.down.sql",
    ]);
    expect(() => save("tidyUsers")).toThrow("has that name already");
    expect(() => save("../up")).toThrow("starts with a letter");

    await project.signalbox("apply app@old --yes --accept all");
    await expectMade();
    await project.signalbox("rollback app@old --yes --accept all");
    expect(await project.targets.old.query("SELECT mail, fax FROM users")).toEqual([
      { mail: "kept", fax: null },
    ]);
  });

  test("make a plan that is proven, whose loss must be accepted, and that runs once", async () => {
    const { context, plan, expectMade } = await create({ migrations: [] });
    const stored = await plan();
    expect(stored.plan).toMatchObject({ origin: "diff", wayBack: { verdict: "proven" } });
    await expect(startRun(context, { stored, accepted: [] })).rejects.toThrow("drop-column was not accepted");

    const apply = async () => (await startRun(context, { stored, accepted: ["drop-column"] })).ended;
    expect(await apply()).toBeUndefined();
    await expectMade();
    expect(await apply()).toMatchObject({ code: "plan_done" });
  });

  test("make a bundle whose scripts each refuse to run twice", async () => {
    const { context, plan, run, dump, before, expectMade } = await create();
    const stored = await plan();
    const { "upgrade.sql": upgrade, "rollback.sql": rollback } = renderBundle(stored.plan, []);

    expect(await run(upgrade)).toMatchObject({ code: 0 });
    expect((await run(upgrade)).err).toContain("the schema here is not the planned one");
    await expectMade();
    expect(await readFreshness(context, stored.id)).toEqual({ state: "done" });

    expect(await run(rollback)).toMatchObject({ code: 0 });
    expect((await run(rollback)).err).toContain("nothing to undo");
    expect(await dump()).toBe(before);
  });
});
