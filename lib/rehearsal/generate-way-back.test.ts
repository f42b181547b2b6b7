import { describe, expect, test } from "vitest";
import { dialects } from "@/lib/dialects/dialects";
import { createSchema, expectSame, sqlOf } from "@/lib/testing/schema-database";
import { reverseOf } from "./generate-way-back";

const PEOPLE = `
  CREATE TABLE people (id serial PRIMARY KEY, name varchar(20), nick varchar(20), UNIQUE (name, nick));
  CREATE TABLE staff (id serial PRIMARY KEY, name varchar(20));
  INSERT INTO people (name, nick) VALUES ('Augusta', 'Ada');
  INSERT INTO staff (name) VALUES ('Charles')`;
const ALL_VALUES = "SELECT concat(p.name, p.nick, s.name) FROM people p, staff s";

const table = (from, to) => `ALTER TABLE ${from} RENAME TO ${to}`;

function casesOn(dialect) {
  const column = (name, from, to) =>
    dialect === "mysql"
      ? `ALTER TABLE ${name} CHANGE ${from} ${to} varchar(20)`
      : `ALTER TABLE ${name} RENAME ${from} TO ${to}`;
  return {
    "a table, then its column": [table("people", "users"), column("users", "name", "title")],
    "a column, then its table": [column("people", "name", "title"), table("people", "users")],
    "a table, twice": [table("people", "users"), table("users", "members")],
    "a column, twice": [column("people", "name", "a"), column("people", "a", "b")],
    "a column whose name is used again": [
      column("people", "name", "old_name"),
      "ALTER TABLE people ADD name varchar(20)",
    ],
    "a column whose name is used again in a renamed table": [
      table("people", "users"),
      column("users", "name", "old_name"),
      "ALTER TABLE users ADD name varchar(20)",
    ],
    "a table whose name is used again": [
      table("people", "old_people"),
      "CREATE TABLE people (id serial PRIMARY KEY, name varchar(20), nick varchar(20), UNIQUE (name, nick))",
    ],
    "two columns that swap names": [
      column("people", "name", "spare"),
      column("people", "nick", "name"),
      column("people", "spare", "nick"),
    ],
    "two tables that swap names": [
      table("people", "spare"),
      table("staff", "people"),
      table("spare", "staff"),
    ],
    "a table that is built again under its name": [
      "CREATE TABLE new_staff (id serial PRIMARY KEY, name varchar(30))",
      "INSERT INTO new_staff SELECT * FROM staff",
      "DROP TABLE staff",
      table("new_staff", "staff"),
    ],
    ...(dialect === "mysql" && {
      "two columns that swap in one statement": [
        "ALTER TABLE people CHANGE name nick varchar(20), CHANGE nick name varchar(20)",
      ],
      "a list of tables": ["RENAME TABLE people TO spare, staff TO people"],
    }),
    ...(dialect === "postgres" && {
      "a table with its key and its sequence, whose names are used again": [
        table("staff", "old_staff"),
        "ALTER INDEX staff_pkey RENAME TO old_staff_pkey",
        "ALTER SEQUENCE staff_id_seq RENAME TO old_staff_id_seq",
        "CREATE TABLE staff (id serial PRIMARY KEY)",
      ],
      "a column, in case alone": [column("people", "name", '"Name"')],
      "a rename that did not run": [
        `DO $$ BEGIN IF false THEN ${column("people", "name", "title")}; ELSE ALTER TABLE people ADD title text; END IF; END $$`,
      ],
    }),
  };
}

/** Runs a migration and then its generated way back. */
async function thereAndBack(dialect, start, migration) {
  const database = await createSchema(dialect, start);
  const before = await database.read();
  const statements = migration.map((sql) => ({ sql }));
  await database.run(statements);
  const undoing = reverseOf(dialects[dialect], { statements }, before, await database.read());
  await database.run(undoing);
  expectSame(await database.read(), before, sqlOf(undoing));
  return { database, undoing };
}

describe.each(["postgres", "mysql"])("on %s", (dialect) => {
  test.each(Object.entries(casesOn(dialect)))("the way back keeps the values of %s", async (_, migration) => {
    const { database, undoing } = await thereAndBack(dialect, PEOPLE, migration);
    expect(await database.answer(ALL_VALUES), sqlOf(undoing)).toBe("AugustaAdaCharles");
  });

  test("a column that took a dropped one's name gets its own back", async () => {
    const rename = dialect === "mysql" ? "CHANGE nick name varchar(20)" : "RENAME nick TO name";
    const { database } = await thereAndBack(
      dialect,
      "CREATE TABLE people (name varchar(20), nick varchar(20)); INSERT INTO people VALUES ('Augusta', 'Ada')",
      ["ALTER TABLE people DROP name", `ALTER TABLE people ${rename}`],
    );
    expect(await database.answer("SELECT nick FROM people WHERE name IS NULL")).toBe("Ada");
  });

  test("what took a renamed column's name is said to be lost, under that name", async () => {
    const migration = casesOn(dialect)["a column whose name is used again"];
    const { undoing } = await thereAndBack(dialect, PEOPLE, migration);
    expect(undoing.flatMap(({ destroys }) => destroys ?? [])).toEqual([
      expect.stringMatching(/people\.name$/),
    ]);
  });
});

test("a renamed schema keeps its rows and its counters", async () => {
  const { database } = await thereAndBack(
    "postgres",
    `CREATE SCHEMA app; CREATE TYPE app.mood AS ENUM ('glad'); CREATE SEQUENCE app.tickets; SELECT setval('app.tickets', 41);
     CREATE TABLE app.people (id serial PRIMARY KEY, mood app.mood); INSERT INTO app.people (mood) VALUES ('glad')`,
    ["ALTER SCHEMA app RENAME TO core"],
  );
  const values = "concat(mood, nextval('app.tickets'), nextval('app.people_id_seq'))";
  expect(await database.answer(`SELECT ${values} FROM app.people`)).toBe("glad422");
});

test("a renamed sequence keeps its position", async () => {
  const { database } = await thereAndBack(
    "postgres",
    "CREATE SEQUENCE tickets; SELECT setval('tickets', 41)",
    ["ALTER SEQUENCE tickets RENAME TO numbers"],
  );
  expect(await database.answer("SELECT nextval('tickets')")).toBe("42");
});

test("renamed enum labels are renamed back, in the rows that hold them", async () => {
  const { database } = await thereAndBack(
    "postgres",
    `CREATE TYPE mood AS ENUM ('it''s ok', 'sad');
     CREATE TABLE people (a mood DEFAULT 'sad' CHECK (a <> 'sad' OR b = 'sad'), b mood);
     INSERT INTO people VALUES ('it''s ok', 'sad')`,
    ["ALTER TYPE mood RENAME VALUE 'sad' TO 'low'", "ALTER TYPE mood RENAME VALUE 'it''s ok' TO 'sad'"],
  );
  expect(await database.answer("SELECT concat(a, b) FROM people")).toBe("it's oksad");
});

test("of two tables with one name, the one that changed is renamed back", async () => {
  const { database } = await thereAndBack(
    "postgres",
    "CREATE SCHEMA app; CREATE TABLE people (a int); CREATE TABLE app.people (a int); INSERT INTO app.people VALUES (7)",
    ["SET LOCAL search_path = app", "ALTER TABLE people RENAME a TO b"],
  );
  expect(await database.answer("SELECT a FROM app.people")).toBe("7");
});
