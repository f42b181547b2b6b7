import { expect, it } from "vitest";
import { createSchema } from "@/lib/testing/schema-database";

const omissions = { tables: ["schema_migrations"], patterns: ["tmp_*"] };

async function migrated(from, to) {
  const [target, model] = [await createSchema("postgres", from), await createSchema("postgres", to)];
  await target.run(target.engine.migrate(await target.read(omissions), await model.read(omissions)));
  return target;
}

const PARTITIONED = `
  create table t (a int, old int) partition by range (a);
  create index on t (a);
  create table tmp_1 partition of t default;
  insert into t values (1)`;

it("keeps the schema and the types that a left-out table needs, and drops the rest", async () => {
  const target = await migrated(
    `create schema auth; create type auth.state as enum ('up'); create table auth.users ();
     create table auth.schema_migrations (state auth.state); insert into auth.schema_migrations values ('up')`,
    "",
  );
  const found = "select concat(state, to_regclass('auth.users')) from auth.schema_migrations";
  expect(await target.answer(found)).toBe("up");
});

it("detaches a left-out partition from a parent that goes", async () => {
  const target = await migrated(PARTITIONED, "");
  expect(await target.answer("select a from tmp_1")).toBe("1");
});

it.each(["int", "bigint"])(
  "gives a left-out partition its parent's columns, under a key of %s",
  async (key) => {
    const target = await migrated(
      PARTITIONED,
      `create table t (a ${key}, b int not null default 2) partition by range (a)`,
    );
    expect(await target.answer("select t::text from t")).toBe("(1,2)");
  },
);

it("makes a left-out table that a new view reads", async () => {
  const target = await migrated(
    "",
    "create table schema_migrations (version text); create view versions as select * from schema_migrations",
  );
  expect(await target.answer("select count(*) from versions")).toBe("0");
});
