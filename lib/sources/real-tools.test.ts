import { join } from "node:path";
import { resolveBinary } from "dbmate";
import mysql from "mysql2/promise";
import pg from "pg";
import { describe, expect, test } from "vitest";
import { testOn } from "@/lib/testing/engines";
import { creating, drizzleJournal, LAYOUTS, must, namesIn, statusOf, tablesIn } from "@/lib/testing/formats";
import { DIALECTS, run } from "@/lib/testing/programs";
import { createProject, sharedScratch } from "@/lib/testing/projects";

const MIGRATIONS = creating("a", "b", "c", "d");

const DRIZZLES = {
  drizzle: {
    postgres: () =>
      Promise.all([import("drizzle-orm/node-postgres"), import("drizzle-orm/node-postgres/migrator")]),
    mysql: () => Promise.all([import("drizzle-orm/mysql2"), import("drizzle-orm/mysql2/migrator")]),
  },
  "drizzle 1": {
    postgres: () =>
      Promise.all([import("drizzle-orm-1/node-postgres"), import("drizzle-orm-1/node-postgres/migrator")]),
    mysql: () => Promise.all([import("drizzle-orm-1/mysql2"), import("drizzle-orm-1/mysql2/migrator")]),
  },
};

async function runDrizzle(layout, project, environment = "test") {
  const { url, address } = project.targets[environment];
  const [{ drizzle }, { migrate }] = await DRIZZLES[layout][address.dialect]();
  const client =
    address.dialect === "mysql" ? await mysql.createConnection(url) : new pg.Pool({ connectionString: url });
  await migrate(drizzle({ client }), { migrationsFolder: join(project.root, "db/migrate") }).finally(() =>
    client.end(),
  );
}

async function runDbmate(project, environment = "test", command = "migrate") {
  const env = { DATABASE_URL: project.targets[environment].url };
  const args = ["--no-dump-schema", "--migrations-dir", "db/migrate", command];
  const { code, err } = await run(resolveBinary(), args, { cwd: project.root, env });
  if (code !== 0) throw new Error(err);
}

const TOOLS = {
  drizzle: (project, environment) => runDrizzle("drizzle", project, environment),
  "drizzle 1": (project, environment) => runDrizzle("drizzle 1", project, environment),
  dbmate: runDbmate,
};

function writeFiles(project, files) {
  for (const [name, text] of Object.entries(files)) project.write(`db/migrate/${name}`, text);
}

/** The history table's columns and rows, but for counters and times. */
async function historyIn(database, layout) {
  const isMysql = database.address.dialect === "mysql";
  const name = layout === "dbmate" ? "schema_migrations" : "__drizzle_migrations";
  const columns = await database.query(`
    SELECT column_name, data_type, character_maximum_length, is_nullable, column_default
    FROM information_schema.columns
    WHERE table_name = '${name}' ${isMysql ? "AND table_schema = DATABASE()" : ""}
    ORDER BY ordinal_position`);
  const rows = await database.query(
    `SELECT * FROM ${isMysql || layout === "dbmate" ? name : `drizzle.${name}`} ORDER BY 1`,
  );
  return { columns, rows: rows.map(({ id, applied_at, ...rest }) => rest) };
}

describe.each(DIALECTS)("on %s", (dialect) => {
  const projectWith = (migrations, environments) =>
    createProject(dialect, { migrations, environments, scratch: sharedScratch(dialect) });

  test.each(Object.keys(TOOLS))(
    "%s and Signalbox take turns, and leave the history that it leaves alone",
    async (layout) => {
      const project = await projectWith({}, ["test", "ours", "theirs"]);
      const reach = (count) => writeFiles(project, LAYOUTS[layout](MIGRATIONS.slice(0, count)));

      reach(1);
      await TOOLS[layout](project);
      await must(project, "apply app@ours --yes");
      reach(3);
      expect(namesIn((await statusOf(project)).pending)).toEqual(["create_b", "create_c"]);
      await must(project, "apply app@test --yes");
      // It would fail on a table that exists, if it took anything for pending.
      await TOOLS[layout](project);
      await must(project, "rollback app@test --yes --accept all");
      reach(4);
      for (const environment of ["test", "ours", "theirs"]) await TOOLS[layout](project, environment);

      expect(await statusOf(project)).toMatchObject({ pending: [], concerns: [] });
      expect(await tablesIn(project.targets.test)).toEqual(["a", "b", "c", "d"]);
      const expected = await historyIn(project.targets.theirs, layout);
      expect(await historyIn(project.targets.test, layout)).toEqual(expected);
      expect(await historyIn(project.targets.ours, layout)).toEqual(expected);
    },
  );

  testOn("postgres", dialect)("a migration that Drizzle skips is shown, and can be applied", async () => {
    const files = { "0000_a.sql": "CREATE TABLE a (id int);", "0001_b.sql": "CREATE TABLE b (id int);" };
    const project = await projectWith({ ...files, "meta/_journal.json": drizzleJournal([["0000_a", 2000]]) });
    await runDrizzle("drizzle", project);
    expect((await statusOf(project)).concerns).toMatchObject([
      { kind: "unlisted", text: expect.stringContaining("0001_b.sql is not in the journal") },
    ]);

    writeFiles(project, {
      "meta/_journal.json": drizzleJournal([
        ["0000_a", 2000],
        ["0001_b", 1000],
      ]),
    });
    await runDrizzle("drizzle", project);
    expect(await tablesIn(project.targets.test)).toEqual(["a"]);
    expect((await project.signalbox("status app@test")).out).toMatch(/out-of-order +1 +b.*Drizzle skips it/s);

    await must(project, "apply app@test --yes");
    expect(await statusOf(project)).toMatchObject({ pending: [], concerns: [] });
  });

  testOn("postgres", dialect)("Drizzle 1 takes up an old table that Signalbox has written to", async () => {
    const when = Date.UTC(2024, 0, 1, 0, 0, 1, 456);
    const project = await projectWith({
      "0000_create_a.sql": `${MIGRATIONS[0].up};\n`,
      "meta/_journal.json": drizzleJournal([["0000_create_a", when]]),
    });
    await runDrizzle("drizzle", project);
    for (const name of ["0000_create_a.sql", "meta/_journal.json"]) project.remove(`db/migrate/${name}`);
    writeFiles(project, LAYOUTS["drizzle 1"](MIGRATIONS.slice(0, 2)));

    await must(project, "apply app@test --yes");
    await runDrizzle("drizzle 1", project);
    const status = await statusOf(project);
    expect([namesIn(status.applied), status.concerns]).toEqual([["create_a", "create_b"], []]);
  });

  testOn("postgres", dialect)(
    "several pairs in a file are undone in the order that dbmate undoes them",
    async () => {
      const part = (direction, note) =>
        `-- migrate:${direction}\nINSERT INTO log (note) VALUES ('${note}');\n`;
      const project = await projectWith(
        {
          "1_log.sql": "-- migrate:up\nCREATE TABLE log (id serial, note text);\n-- migrate:down\n",
          "2_pairs.sql":
            part("up", "up 1") +
            part("down", "down 1") +
            part("up transaction:false", "up 2") +
            part("down", "down 2"),
        },
        ["test", "theirs"],
      );
      await must(project, "apply app@test --yes");
      await must(project, "rollback app@test --yes");
      // dbmate itself fails on the way up: it inserts the version once for each pair.
      await must(project, "apply app@theirs --yes");
      await runDbmate(project, "theirs", "rollback");

      const logIn = (environment) => project.targets[environment].query("SELECT note FROM log ORDER BY id");
      expect(await logIn("test")).toHaveLength(4);
      expect(await logIn("test")).toEqual(await logIn("theirs"));
    },
  );
});
