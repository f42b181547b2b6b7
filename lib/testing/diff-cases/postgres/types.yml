enum labels are added anywhere and used at once:
  from: create type size as enum ('m'); create table box (size size)
  to: create type size as enum ('xs', 's', 'm', 'l'); create table box (size size default 's' check (size <> 'l'))
  avoids: [DROP]

enum labels are reordered under a domain, a function and an index:
  from: create type size as enum ('s', 'm', 'l')
  to: create type size as enum ('l', 's')
  after: |
    create domain fit as size not null default 's' check (value <> 'l');
    create function is_small(size) returns boolean immutable language sql as $$select $1 = 's'$$;
    create table box (size size, fit fit, sizes size[] default '{}');
    create index on box (is_small(size));
    grant usage on type size to pg_monitor
  rows: insert into box values ('l', 's', '{s,l}')
  check: select concat_ws(' ', size, fit, sizes) from box
  is: l s {s,l}

an enum label that rows use cannot go:
  from: create type size as enum ('s', 'm')
  to: create type size as enum ('s')
  after: create table box (size size)
  rows: insert into box values ('m')
  fails: invalid input value for enum

an enum gives way to text and to a table of its name:
  from: create type size as enum ('s'); create table box (size size default 's')
  to: create table size (name text primary key); create table box (size text default 's')
  rows: insert into box default values
  check: select size from box
  is: s

an enum moves to another schema:
  from: create schema old; create type old.size as enum ('s'); create table box (size old.size)
  to: create type size as enum ('s'); create table box (size size)
  rows: insert into box values ('s')
  check: select size from box
  is: s

a domain changes in place:
  from: create domain grams as int default 1 constraint positive check (value > 0)
  to: create domain grams as int not null constraint light check (value < 900); comment on constraint light on domain grams is 'by post'
  after: create table box (weight grams)
  avoids: [ALTER TABLE]

a narrower domain fails:
  from: create domain label as varchar(9)
  to: create domain label as varchar(3)
  after: create table box (label label)
  rows: insert into box values ('fragile')
  fails: does not fit

a composite type gains and loses attributes:
  from: create type place as (street text, floor int)
  to: create type place as (street text, town text collate "C"); comment on column place.town is 'post town'
  after: create table box (place place); create view streets as select (place).street from box
  rows: insert into box values (row('High St', 2))
  destroys: [attribute floor of all stored values of public.place]
  check: select street from streets
  is: High St

a composite type's attributes move and change type:
  from: create type place as (street text, floor int)
  to: create type place as (floor bigint, street text)
  after: create table box (place place, route place[])
  rows: insert into box values (row('High St', 2), null), (null, '{}')
  check: select string_agg(concat_ws(' ', place, route), ';') from box
  is: (2,"High St");{}

attributes that move within an array's elements fail:
  from: create type place as (street text, town text)
  to: create type place as (town text, street text)
  after: create table box (route place[])
  rows: insert into box values (array[row('High St', 'Leek')::place])
  fails: does not fit

a typed table follows its type:
  from: create type place as (street text)
  to: create type place as (street text, town text)
  after: create table places of place (primary key (street))
  rows: insert into places values ('High St')
  check: select street from places
  is: High St

a range type changes under a column:
  from: create type span as range (subtype = float8)
  to: create type span as range (subtype = float8, subtype_diff = float8mi)
  after: create table box (load span)
  rows: insert into box values ('[1,2)')
  check: select load::text from box
  is: "[1,2)"

a collation changes under a column and an index:
  from: create collation plain (locale = 'C')
  to: create collation plain (locale = 'POSIX')
  after: create table box (label text collate plain unique)
  rows: insert into box values ('a')
  check: select label from box
  is: a
