a required column is added to a table with rows:
  from: create table parcel (id int)
  to: create table parcel (id int, grams int not null default 250)
  rows: insert into parcel values (1)
  check: select grams from parcel
  is: 250

a column is dropped with its index and its check:
  from: create table parcel (id int, note text unique check (note <> ''))
  to: create table parcel (id int)
  destroys: [all values of public.parcel.note]

a longer varchar leaves its index and its foreign key alone:
  both: create table depot (code varchar(40) primary key)
  from: create table parcel (depot varchar(8) default 'x' references depot)
  to: create table parcel (depot varchar(40) default 'x' references depot)
  after: create index on parcel (depot)
  avoids: [DROP, USING]

a shorter varchar fails:
  from: create table parcel (label text)
  to: create table parcel (label varchar(4))
  rows: insert into parcel values ('fragile')
  fails: does not fit

trailing spaces are not trimmed to fit:
  from: create table parcel (label varchar(9))
  to: create table parcel (label varchar(4))
  rows: insert into parcel values ('ok      ')
  fails: does not fit

a shorter array element fails:
  from: create table parcel (labels text[])
  to: create table parcel (labels varchar(4)[])
  rows: insert into parcel values ('{fragile}')
  fails: does not fit

a number fails to fit a short domain:
  both: create domain code as varchar(2)
  from: create table parcel (zone int)
  to: create table parcel (zone code)
  rows: insert into parcel values (1234)
  fails: too long

fewer decimals fail:
  from: create table parcel (price numeric(8,3))
  to: create table parcel (price numeric(8,2))
  rows: insert into parcel values (1.005)
  fails: "does not fit numeric(8,2): 1.005"

fewer decimals pass where nothing is lost:
  from: create table parcel (price numeric(8,3), weight float8, tiers numeric[])
  to: create table parcel (price numeric(8,2), weight int, tiers int[])
  rows: insert into parcel values (1.25, 3, '{1,2}'), (null, null, null)
  check: select concat_ws(' ', price, weight, tiers) from parcel where price is not null
  is: 1.25 3 {1,2}

a time of day fails to fit a date:
  from: create table parcel (sent timestamp)
  to: create table parcel (sent date)
  rows: insert into parcel values ('2031-05-06 07:08')
  fails: does not fit date

text with a time of day fails to fit a date:
  from: create table parcel (sent text)
  to: create table parcel (sent date)
  rows: insert into parcel values ('2031-05-06 07:08')
  fails: does not fit date

a large integer fails to fit a float:
  from: create table parcel (barcode bigint)
  to: create table parcel (barcode float8)
  rows: insert into parcel values (9007199254740993)
  fails: does not fit

values cross between unrelated types:
  from: create table parcel (a text default '1', b int, c boolean, d json, e text, f int, g text)
  to: create table parcel (a int default 1, b boolean, c smallint, d jsonb, e uuid, f bigint[], g bytea)
  rows: insert into parcel values ('7', 1, true, '{"k":1}', '00000000-0000-0000-0000-000000000009', 4, 'a\b')
  check: select concat_ws(' ', a, b, c, d ->> 'k', right(e::text, 1), f, length(g)) from parcel
  is: 7 t 1 1 9 {4} 3

a key and its foreign key go from number to text:
  from: create table depot (id int primary key); create table parcel (depot int references depot)
  to: create table depot (id text primary key); create table parcel (depot text references depot)
  rows: insert into depot values (3); insert into parcel values (3)
  check: select count(*) from parcel join depot on id = depot
  is: 1

unusual types, collations and storage:
  from: create table parcel (note text, at point); alter table parcel alter note set storage main, alter at set statistics 7
  to: |
    create table parcel (note varchar(900) collate "C", at point, words tsvector, grid int[][], span interval day to second(2));
    alter table parcel alter note set storage main, alter note set (n_distinct = 5)

compression:
  needs: 14
  from: create table parcel (a text compression pglz, b text)
  to: create table parcel (a text, b text compression pglz)

a generated column becomes a plain one and keeps its values:
  from: create table parcel (grams int, kilos numeric generated always as (grams / 1000.0) stored)
  to: create table parcel (kilos numeric)
  rows: insert into parcel values (1500)
  destroys: [all values of public.parcel.grams]
  check: select kilos::float8 from parcel
  is: 1.5

a plain column becomes a generated one:
  from: create table parcel (grams int, twice int)
  to: create table parcel (grams int, twice int generated always as (grams * 2) stored)
  after: create index on parcel (twice)
  destroys: [all values of public.parcel.twice]

virtual columns and named NOT NULL constraints:
  needs: 18
  from: create table parcel (a int constraint has_a not null, b int not null, c int, v int generated always as (a + 1) virtual)
  to: create table parcel (a int not null, b int constraint has_b not null, c int constraint has_c not null, v int generated always as (a + 2) virtual)

names that need quotes:
  from: create schema "Odd one"; create table "Odd one"."it's ""here""" ("select" int, "a.b" text)
  to: |
    create schema "Odd one";
    create table "Odd one"."it's ""here""" ("select" bigint primary key, "a.b" text default e'\\''', "$&" serial);
    create index "x USING y" on "Odd one"."it's ""here""" ("a.b");
    comment on column "Odd one"."it's ""here"""."a.b" is e'back\\slash''s'
