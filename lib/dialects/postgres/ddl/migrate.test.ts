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
