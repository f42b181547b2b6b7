import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { dialects } from "@/lib/dialects/dialects";
import { lint } from "@/lib/hazards/lint";
import { creating, drizzleJournal, LAYOUTS } from "@/lib/testing/formats";
import { createFolder } from "@/lib/testing/projects";
import { addMigration } from "./add-migration";
import { readBody as readDbmate } from "./dbmate/body";
import { readAnnotations } from "./goose/annotations";
import { readMigrationSet } from "./sources";

function open(files, settings = {}) {
  const { root } = createFolder({
    "db/.keep": "",
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`db/${name}`, text])),
  });
  const database = { name: "app", migrationFolders: [join(root, "db")], ...settings };
  return { read: () => readMigrationSet(root, database), add: (name) => addMigration(root, database, name) };
}

const fileOf = (text) => ({ shownAs: "1_a.sql", text });
const GOOSE = "-- +goose Up\nSELECT 1;\n";

test.each([
  [
    "two formats",
    { "1_a.sql": GOOSE, "V2__b.sql": "" },
    /db.V2__b.sql fits flyway and db.1_a.sql fits goose/,
  ],
  ["Drizzle 1 or Prisma", { "20240101000000_a/migration.sql": "" }, /fit the formats drizzle and prisma/],
  [
    "no format",
    { "create_users.sql": "" },
    /db.create_users.sql is not named like a migration of any format/,
  ],
  [
    "another tool's code",
    { "001_users.js": "" },
    /db.001_users.js is not named like a migration of any format/,
  ],
  ["Prisma 8", { "app/20260101_a/migration.ts": "" }, /migration.ts is a migration of Prisma 8/],
  [
    "a journal that is no JSON",
    { "meta/_journal.json": "{" },
    /db.meta._journal.json is not a sound journal/,
  ],
  ["a journal in conflict", { "meta/_journal.json": "{\n<<<<<<< HEAD\n" }, /merge conflict/],
  [
    "an entry with no time",
    { "meta/_journal.json": drizzleJournal([["a"]]), "a.sql": "" },
    /at entries.0.when/,
  ],
  [
    "an entry with no file",
    { "meta/_journal.json": drizzleJournal([["0000_a", 1]]) },
    /there is no 0000_a.sql/,
  ],
  [
    "a lost journal",
    { "meta/0000_snapshot.json": "{}", "0000_a.sql": "" },
    /no meta._journal.json beside db.0000_a.sql/,
  ],
  ["a folder too high", { "postgres/1_a.sql": GOOSE }, /db.postgres.1_a.sql is in a subfolder, where goose/],
  ["versions that Flyway takes for one", { "V1__a.sql": "", "V1_0__b.sql": "" }, /both have version/],
])("a folder with %s is refused by a file's name", (_, files, message) => {
  expect(open(files).read).toThrow(message);
});

test.each([
  ["CREATE TABLE a ();", /1_a.sql: there is no `-- migrate:up`/],
  ["SELECT 1;\n-- migrate:up\n-- migrate:down\n", /1_a.sql:1: this comes before/],
  ["-- note\n-- migrate:up\nSELECT 1;\n", /1_a.sql:2: no `-- migrate:down` follows/],
  ["-- migrate:down\n-- migrate:up\n", /1_a.sql:1: this marker is out of turn/],
  ["-- migrate:up\n\nSELECT 'a;\n-- migrate:down\n", /1_a.sql:3: this ' is never closed/],
])("dbmate's markers in %j are refused at their line", (text, message) => {
  expect(() => readDbmate(dialects.postgres, fileOf(text), "up")).toThrow(message);
});

test.each([
  ["SELECT 1;", /1_a.sql: there is no `-- \+goose Up`/],
  [`SELECT 1;\n${GOOSE}`, /1_a.sql:1: this comes before/],
  [GOOSE + GOOSE, /1_a.sql:3: this annotation is out of turn/],
  [`${GOOSE}-- +goose StatementBegin\n-- +goose Down\n`, /1_a.sql:3: this StatementBegin is never ended/],
  [`${GOOSE}-- +goose Dwon\nDROP TABLE a;`, /1_a.sql:3: goose has no such annotation/],
])("goose's annotations in %j are refused at their line", (text, message) => {
  expect(() => readAnnotations(fileOf(text))).toThrow(message);
});

test("migrations come in their tool's order", () => {
  const versionsIn = (names) => {
    const { migrations } = open(Object.fromEntries(names.map((name) => [name, ""]))).read();
    return migrations.map(({ version }) => version);
  };
  expect(
    versionsIn(["R__b.sql", "R__a.sql", "V1.10__c.sql", "V1_9__b.sql", "B2__all.sql", "sub/V2__d.sql"]),
  ).toEqual(["1.9", "1.10", "2", "B2", "R__a", "R__b"]);
  expect(versionsIn(["10_b.up.sql", "9_a.up.sql"])).toEqual(["9", "10"]);
  // Prisma goes by the whole name, as text, and two may have one number.
  expect(versionsIn(["9_a", "10_b", "10_c", "init"].map((name) => `${name}/migration.sql`))).toEqual([
    "10_b",
    "10_c",
    "9",
    "init",
  ]);
});

describe("a new migration", () => {
  test.each([
    ["flyway", ["db/V3__add_total.sql"]],
    ["golang-migrate", ["db/000003_add_total.up.sql", "db/000003_add_total.down.sql"]],
    ["dbmate", ["db/003_add_total.sql"]],
    ["goose", ["db/00003_add_total.sql"]],
  ])("of %s goes on counting, and is the last", (format, paths) => {
    const folder = open(LAYOUTS[format](creating("a", "b")));
    expect(folder.add("add total")).toEqual(paths);
    const { source, migrations } = folder.read();
    expect([source.format, migrations.at(-1).name]).toEqual([format, "add_total"]);
  });

  test.each([
    ["drizzle", "npx drizzle-kit generate --name=add_total"],
    ["prisma", "npx prisma migrate dev --create-only --name add_total"],
  ])("of %s is left to the tool, whose command is named", (format, command) => {
    const error = expect.objectContaining({
      problem: expect.objectContaining({ nextStep: expect.stringContaining(command) }),
    });
    expect(() => open(LAYOUTS[format](creating("a"))).add("add total")).toThrow(error);
  });
});

test.each(["dbmate", "goose"])("lint passes over the way down in a file of %s", (format) => {
  const [sql] = Object.values(
    LAYOUTS[format]([{ number: 1, name: "a", up: "TRUNCATE a", down: "DROP TABLE b" }]),
  );
  const { hazards } = lint(dialects.postgres, { sql, file: "1_a.sql" }, []);
  expect(hazards.map(({ rule, line }) => [rule, line])).toEqual([["truncate", 2]]);
});
