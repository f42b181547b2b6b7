import { describe, expect, test } from "vitest";
import { makePlan } from "@/lib/plans/make-plan";
import { resumeInput } from "@/lib/runs/resolve-run";
import { startRun } from "@/lib/runs/start-run";
import { counting, createDatabase } from "@/lib/testing/databases";
import { DIALECTS } from "@/lib/testing/programs";
import { createProject, openContext, sharedScratch } from "@/lib/testing/projects";
import { wiretap } from "@/lib/testing/wiretap";

const PEOPLE = {
  postgres: [
    `CREATE TABLE people (name varchar(20), id bigserial PRIMARY KEY, ok boolean, price numeric(20, 4), ratio real,
       photo bytea, seen timestamptz, facts jsonb, tags text[], twice bigint GENERATED ALWAYS AS (id * 2) STORED)`,
    `INSERT INTO people VALUES ('O''é \\ 😀', 9007199254740993, true, 1234567890123456.7890, 0.1, '\\xff00',
       '2020-01-02 03:04:05.678+02', '{"big": 12345678901234567890}', '{"a b",NULL}')`,
    "INSERT INTO people (id) SELECT generate_series(0, 300)",
    "SELECT setval('people_id_seq', 9007199254740999)",
  ],
  mysql: [
    `CREATE TABLE people (name varchar(20), id bigint AUTO_INCREMENT PRIMARY KEY, ok tinyint(1), price decimal(20, 4), ratio float,
       photo blob, seen datetime(3), facts json, tags set('a', 'b'), flags bit(8)) AUTO_INCREMENT = 9007199254741000`,
    `INSERT INTO people VALUES ('O''é \\\\ 😀', 9007199254740993, 1, 1234567890123456.7890, 0.1, X'ff00',
       '2020-01-02 01:04:05.678', '{"big": 12345678901234567890}', 'a,b', b'101')`,
    "SET sql_mode = 'NO_AUTO_VALUE_ON_ZERO'",
    `INSERT INTO people (id) SELECT seq FROM ${counting(300)}`,
  ],
};

async function create(from, to, ...setup) {
  const project = await createProject(to, { scratch: sharedScratch(to), environments: ["new"] });
  const [source, target] = [await createDatabase(from), project.targets.new];
  const line = await wiretap(target.address);
  await source.execute(...setup);
  project.config.databases.app.targets = { old: source.url, new: line.url };
  project.saveConfig();
  const context = await openContext(project);
  const run = async (input) => (await startRun(context, { accepted: [], ...input })).ended;
  const copy = async (tables) =>
    run({
      stored: await makePlan(context, {
        target: "app@new",
        request: { origin: "copy", from: "app@old", tables },
      }),
    });
  return { project, source, target, line, copy, resume: async (id) => run(await resumeInput(context, id)) };
}

describe.each(DIALECTS.flatMap((from) => DIALECTS.map((to) => [from, to])))(
  "a copy from %s to %s",
  (from, to) => {
    test("keeps every value and id, sets the counter, and goes on after a break", async () => {
      const { target, line, copy, resume } = await create(from, to, ...PEOPLE[from]);
      void line.at("after", "COMMIT", () => "cut");
      expect(await copy(["people"])).toMatchObject({ code: "statement_failed" });
      expect(await resume(1)).toBeUndefined();

      const hex = to === "mysql" ? "lower(hex(photo))" : "encode(photo, 'hex')";
      const shown = `concat_ws('|', id, name, price, ${hex}, facts, substr(concat(seen), 1, 23))`;
      expect(await target.query(`SELECT ${shown} AS shown FROM people WHERE ok`)).toEqual([
        {
          shown: `9007199254740993|O'é \\ 😀|1234567890123456.7890|ff00|{"big": 12345678901234567890}|2020-01-02 01:04:05.678`,
        },
      ]);
      await target.execute("INSERT INTO people (name) VALUES ('next')");
      expect(
        await target.query("SELECT concat_ws(' ', count(*), min(id), max(id)) AS ids FROM people"),
      ).toEqual([{ ids: "303 0 9007199254741000" }]);
    });
  },
);

describe.each(DIALECTS)("a copy to %s", (to) => {
  test("stops at the row that is too long, that would be rounded, or that has changed since", async () => {
    const { source, target, copy, resume } = await create(
      "postgres",
      to,
      "CREATE TABLE items (shop text, id int, name text, price numeric, PRIMARY KEY (shop, id))",
      "INSERT INTO items SELECT s, n, 'ok', 1.5 FROM generate_series(1, 99) n, unnest('{a,B}'::text[]) s",
      "UPDATE items SET name = 'too long' WHERE (shop, id) = ('B', 7)",
      "UPDATE items SET price = 1.555 WHERE (shop, id) = ('a', 80)",
    );
    await target.execute(
      "CREATE TABLE items (shop varchar(9), id int, name varchar(2), price decimal(5, 2), PRIMARY KEY (shop, id))",
    );
    expect((await copy(["items"])).message).toMatch(/shop = B, id = 7 does not fit: .*too long/);
    await source.execute("UPDATE items SET name = 'ok'");
    expect((await resume(1)).message).toContain(
      "shop = a, id = 80 does not fit: its price would be stored as another value",
    );
    await source.execute("UPDATE items SET price = 2");
    expect((await resume(2)).message).toContain(
      "shop = B, id = 1 is there already, with another value in price",
    );
  });
});

test("between like tables, a row that a check refuses or a trigger changes is named all the same", async () => {
  const table = "CREATE TABLE items (id int PRIMARY KEY, name text)";
  const rows = "INSERT INTO items SELECT n, 'item ' || n FROM generate_series(1, 500) n";
  const { target, copy } = await create("postgres", "postgres", table, rows);
  await target.execute(table, "ALTER TABLE items ADD CONSTRAINT picky CHECK (id <> 300)");
  expect((await copy(["items"])).message).toMatch(/id = 300 does not fit: .*picky/);

  await target.execute(
    "DROP TABLE items",
    table,
    "CREATE FUNCTION shout() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.name = upper(NEW.name); RETURN NEW; END'",
    "CREATE TRIGGER shout BEFORE INSERT ON items FOR EACH ROW WHEN (NEW.id = 200) EXECUTE FUNCTION shout()",
  );
  expect((await copy(["items"])).message).toContain(
    "id = 200 does not fit: its name would be stored as another value",
  );
  expect(await target.query("SELECT 1 FROM items WHERE name LIKE 'ITEM%'")).toEqual([]);
});

test("a table goes into the target's own schema, and wide rows go a few at a time", async () => {
  const project = await createProject("postgres", { scratch: sharedScratch("postgres") });
  const { url, execute, query } = project.targets.test;
  await execute(
    "CREATE SCHEMA acme",
    "CREATE TABLE files (id int PRIMARY KEY, body text)",
    "INSERT INTO files SELECT n, CASE WHEN n > 990 THEN repeat('x', 1500000) END FROM generate_series(1, 1000) n",
  );
  project.config.databases.app.targets.acme = { url, search_path: ["acme", "public"] };
  project.saveConfig();
  expect(await project.signalbox("copy app@test app@acme --tables files --yes")).toMatchObject({ code: 0 });
  const batches = "SELECT count(*) AS rows, sum(length(body)) AS bytes FROM acme.files GROUP BY xmin::text";
  expect(await query(`SELECT sum(rows)::int AS rows, max(bytes)::int AS most FROM (${batches}) b`)).toEqual([
    { rows: 1000, most: 3_000_000 },
  ]);
});

test("Active Record decrypts what a copy has encrypted, and finds a deterministic value", async () => {
  const long =
    "Flat 12, The Old Granary, 148 Upper Station Road, Little Stratford on the Water, near Great Stratford, in the county of the same name, behind the café at the station";
  const { project, target } = await create(
    "postgres",
    "postgres",
    "CREATE TABLE users (id int PRIMARY KEY, name varchar(200), email text)",
    `INSERT INTO users VALUES (1, 'Zoë', 'a@example.test'), (2, '${long}', '${long}'), (3, '', NULL)`,
  );
  const command = "copy app@old app@new --tables users --encrypt users.name,users.email:deterministic --yes";
  expect((await project.signalbox(command)).err).toContain(
    "ACTIVE_RECORD_ENCRYPTION_PRIMARY_KEY must be set",
  );
  const keys = { PRIMARY_KEY: "planted-1", DETERMINISTIC_KEY: "planted-2", KEY_DERIVATION_SALT: "planted-3" };
  const env = Object.fromEntries(
    Object.entries(keys).map(([name, value]) => [`ACTIVE_RECORD_ENCRYPTION_${name}`, value]),
  );
  const { out, err } = await project.signalbox(command, env);
  expect(err).toContain("name: character varying(200) -> text, ENCRYPTED (random)");
  expect(out).toContain("has all 3 rows");
  expect(JSON.stringify(await target.query("SELECT * FROM users"))).not.toMatch(/Zoë|example/);

  project.write(
    "db/migrate/1_check.rb",
    `ActiveRecord::Encryption.configure(primary_key: "planted-1", deterministic_key: "planted-2", key_derivation_salt: "planted-3", hash_digest_class: OpenSSL::Digest::SHA256)
class Check < ActiveRecord::Migration[8.0]
  class User < ActiveRecord::Base
    encrypts :name
    encrypts :email, deterministic: true
  end

  def up
    found = ["a@example.test", "${long}"].map { |email| User.find_by!(email: email).name }
    create_table(:seen, comment: [*found, User.find(3).name].join("|"))
  end
end`,
  );
  const read = await project.signalbox("export app@new --out out --copy-rows");
  expect(read.code, read.err).toBe(0);
  expect(project.read("out/upgrade.sql")).toContain(`'Zoë|${long}|'`);
});
