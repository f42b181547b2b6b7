import { expect, it } from "vitest";
import { createSchema, expectSame, sqlOf } from "@/lib/testing/schema-database";

const schema = (sql) => createSchema("postgres", sql);

const viewOver = (type) => `create table t (a ${type}); create view v as select a from t`;

it("gives a rebuilt view back the owner and grants that the comparison left out", async () => {
  const target = await schema(
    `${viewOver("int")}; alter view v owner to pg_monitor; grant select on v to pg_signal_backend`,
  );
  const model = await schema(`${viewOver("bigint")}; grant update on v to public`);
  const omissions = { owners: true, grants: true };
  await target.migrate(await target.read(omissions), await model.read(omissions));
  const access = `
    select concat_ws(' ', relowner::regrole, has_table_privilege('pg_signal_backend', oid, 'select'), has_table_privilege('public', oid, 'update'))
    from pg_class where relname = 'v'`;
  expect(await target.answer(access)).toBe("pg_monitor t f");
});

it("rebuilds an omitted view that stands in the way", async () => {
  const [target, model] = [await schema(viewOver("int")), await schema("create table t (a bigint)")];
  const omissions = { patterns: ["public.v"] };
  await target.migrate(await target.read(omissions), await model.read(omissions));
  expect(await target.answer("select count(*) from v")).toBe("0");
});

it("repairs an index that a failed concurrent build left invalid", async () => {
  const target = await schema("create table t (a int); insert into t values (1), (1)");
  await expect(target.load("create unique index concurrently i on t (a)")).rejects.toThrow();
  await target.load("delete from t");
  const model = await schema("create table t (a int); create unique index i on t (a)");
  await target.migrate(await target.read(), await model.read());
  expect(await target.answer("select indisvalid from pg_index where indexrelid = 'i'::regclass")).toBe(
    "true",
  );
});

it("writes a schema that an ordinary owner can load", async () => {
  const model = await schema(`
    create extension citext;
    create schema app;
    create table app.t (id serial primary key, name citext);
    create function app.f() returns int language plpgsql as 'begin return 1; end';
    revoke execute on function app.f from public;
    grant select on app.t to pg_monitor`);
  const wanted = await model.read({ owners: true });
  const target = await schema();
  // A built-in role with no powers over schemas, so that the test leaves no role behind on the server.
  await target.load(`alter database ${target.name} owner to pg_signal_backend`);
  const statements = model.engine.migrate(model.engine.empty(wanted), wanted);
  await target.run([{ sql: "SET ROLE pg_signal_backend" }, ...statements]);
  expectSame(await target.read({ owners: true }), wanted);
});

const usingExtensions = (home) => `
  create extension citext schema ${home};
  create extension pg_trgm schema ${home};
  create extension "uuid-ossp" schema ${home};
  set search_path = public, ${home};
  create table t (id uuid default uuid_generate_v4(), name citext check (name <> ''), note text default 'public.citext');
  create index on t using gin (note gin_trgm_ops);
  create function shout(citext) returns text language sql as 'select upper($1)';
  create view v as select shout(name) from t where note % 'x'`;

it("puts extensions in the schema that a host demands, and all their uses with them", async () => {
  const wanted = await (await schema(usingExtensions("public"))).read();
  const hosted = await (await schema(`create schema heroku_ext; ${usingExtensions("heroku_ext")}`)).read();
  const target = await schema();
  const { engine } = target;
  const toHost = (from) => engine.migrate(from, engine.placeExtensions(from, wanted, { from: "heroku_ext" }));

  await target.run(toHost(engine.empty(wanted)));
  expectSame(await target.read(), hosted);
  expect(sqlOf(toHost(hosted))).toBe("");
  expectSame(engine.placeExtensions(wanted, hosted, { to: "heroku_ext" }), wanted);
});

it.each([
  ["timestamptz", "timestamp", "2020-11-01 05:30+00"],
  ["timestamp", "timestamptz", "2020-03-08 02:30"],
  ["text", "timestamptz", "2020-03-08 02:30"],
])("does not let a change of the clocks merge values from %s to %s", async (from, to, value) => {
  const target = await schema(
    `create table t (a ${from}); insert into t values ('2020-06-01'), ('${value}')`,
  );
  const model = await schema(`create table t (a ${to})`);
  const statements = target.engine.migrate(await target.read(), await model.read());
  const inNewYork = [{ sql: "SET LOCAL TimeZone = 'America/New_York'" }, ...statements];
  await expect(target.run(inNewYork)).rejects.toThrow(/^[^\n]*does not fit/);
  await target.load(`delete from t where a = '${value}'`);
  await target.run(inNewYork);
});

it("lets an ordinary owner load another role's default privileges and its own revoked rights", async () => {
  const model = await schema(`
    create table r (a int primary key);
    create table t (a int references r);
    create materialized view m as select * from r;
    revoke all on r from current_user;
    alter default privileges in schema public grant select on tables to pg_monitor`);
  const wanted = await model.read({ owners: true });
  const statements = model.engine.migrate(model.engine.empty(wanted), wanted, { portable: true });
  expect(statements.flatMap(({ mayLeaveOut }) => mayLeaveOut?.kind ?? [])).toEqual(["default privileges"]);

  const [ordinary, privileged] = [await schema(), await schema()];
  await ordinary.load(`alter database ${ordinary.name} owner to pg_signal_backend`);
  await ordinary.run([{ sql: "SET ROLE pg_signal_backend" }, ...statements]);
  const objects = wanted.objects.filter(({ kind }) => kind !== "default privileges");
  expectSame(await ordinary.read({ owners: true }), { ...wanted, objects });
  await privileged.run(statements);
  expectSame(await privileged.read({ owners: true }), wanted);
});
