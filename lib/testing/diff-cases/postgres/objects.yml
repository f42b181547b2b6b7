indexes and constraints of every kind:
  both: create table room (id int, name text, during int4range, tags text[], parent int)
  from: |
    alter table room add constraint small check (id < 9) not valid, add constraint named unique (name);
    create unique index by_id on room (id)
  to: |
    alter table room add constraint small check (id < 9), add primary key (id) include (name) with (fillfactor = 80);
    alter table room add constraint named unique (name) with (fillfactor = 70) deferrable initially deferred, add unique (id);
    alter table room add exclude using gist (during with &&) with (fillfactor = 60) where (id > 0);
    alter table room add foreign key (parent) references room on delete set null not valid;
    create index on room using gin (tags);
    create index lowered on room (lower(name) text_pattern_ops desc nulls last);
    alter index lowered alter column 1 set statistics 50;
    comment on constraint small on room is 'for now'

replica identity and clustering pass to another index:
  both: create table room (a int not null, b int not null); create unique index on room (a); create unique index on room (b)
  from: alter table room replica identity using index room_b_idx, cluster on room_b_idx
  to: alter table room replica identity using index room_a_idx, cluster on room_a_idx

storage options and row security:
  from: create table room (note text) with (fillfactor = 50); alter table room replica identity full
  to: |
    create table room (note text) with (autovacuum_enabled = false, toast.autovacuum_enabled = false);
    alter table room enable row level security, force row level security;
    create policy mine on room as restrictive for update to pg_monitor using (note = current_user) with check (true)

triggers and rules are switched off:
  both: |
    create table room (id int);
    create function pass() returns trigger language plpgsql as 'begin return new; end';
    create constraint trigger late after insert on room deferrable for each row execute function pass();
    create rule tell as on delete to room do also (notify rooms; notify others)
  from: alter table room enable always trigger late
  to: alter table room disable trigger late, disable rule tell

procedures, aggregates, operators and casts:
  both: create type money_pair as (pence int); create function glue(text, text) returns text immutable language sql as 'select $1 || $2'
  from: create aggregate glued(text) (sfunc = glue, stype = text); create function tidy(int) returns int language sql as 'select 1'
  to: |
    create aggregate glued(text) (sfunc = glue, stype = text, initcond = '', combinefunc = glue, parallel = safe);
    create aggregate tally(*) (sfunc = int8inc, stype = bigint, initcond = 0);
    create aggregate middle(float8 order by anyelement) (sfunc = ordered_set_transition, stype = internal, finalfunc = percentile_disc_final, finalfunc_extra);
    revoke all on function tally(), middle(float8, anyelement) from public;
    create procedure tidy(inout n int default 1) language sql set work_mem = '1MB' as 'select 1';
    create operator +#+ (function = glue, leftarg = text, rightarg = text, commutator = +#+);
    create function pence(money_pair) returns int language sql as 'select $1.pence';
    create cast (money_pair as int) with function pence(money_pair) as assignment;
    comment on cast (money_pair as int) is 'unwraps'
  after: create view all_glued as select glued(x) from unnest(array['a']) x

an operator class under an index:
  both: |
    create function by_length(text, text) returns int immutable language sql as 'select length($1) - length($2)';
    create function shorter(text, text) returns boolean immutable language sql as 'select length($1) < length($2)';
    create operator <# (function = shorter, leftarg = text, rightarg = text)
  from: create operator class length_ops for type text using btree as function 1 by_length(text, text)
  to: create operator class length_ops for type text using btree as operator 1 <#, function 1 by_length(text, text)
  after: create table room (name text); create index on room (name length_ops)

text search mappings change in place:
  both: |
    create text search dictionary bare (template = simple, stopwords = english);
    create text search configuration notes (copy = english);
    create table room (note text);
    create index on room using gin (to_tsvector('notes', note))
  to: alter text search configuration notes alter mapping for word with bare, simple; alter text search configuration notes drop mapping for email
  avoids: [DROP TEXT SEARCH]

an extension comes with a column, an index and a default:
  from: create table room (name text)
  to: |
    create schema tools;
    create extension citext schema tools;
    create extension pg_trgm;
    create table room (name tools.citext, note text);
    create index on room using gin (note gin_trgm_ops)
  rows: insert into room values ('Hall')
  check: select name from room
  is: Hall

an extension moves and is updated:
  from: create schema tools; create extension citext schema tools version '1.4'; create table room (name tools.citext)
  to: create extension citext; create table room (name citext)
  rows: insert into room values ('Hall')
  check: select name from room
  is: Hall

foreign tables:
  both: create foreign data wrapper nowhere
  from: |
    create server away foreign data wrapper nowhere options (host 'a', port '1');
    create foreign table remote (id int options (name 'x'), old int) server away options (path 'p')
  to: |
    create server away version '2' foreign data wrapper nowhere options (host 'b');
    create foreign table remote (id bigint options (name 'y') not null, fresh text) server away options (mode 'm');
    grant usage on foreign server away to pg_monitor

privileges:
  both: create schema app; create table app.room (id serial, name text); grant select (name) on app.room to pg_monitor
  from: grant select, insert on app.room to pg_monitor with grant option; grant delete on app.room to public
  to: |
    grant insert on app.room to pg_monitor;
    revoke truncate on app.room from current_user;
    grant usage on schema app to public;
    grant usage on sequence app.room_id_seq to pg_monitor

owners:
  both: create table room (id serial); create view rooms as select id from room
  to: alter table room owner to pg_monitor; alter view rooms owner to pg_monitor

default privileges do not leak onto new objects:
  from: alter default privileges grant select on tables to pg_monitor; alter default privileges revoke execute on functions from public
  to: |
    create table room (id int);
    create function one() returns int language sql as 'select 1';
    alter default privileges grant select on tables to pg_monitor;
    alter default privileges revoke execute on functions from public;
    alter default privileges in schema public grant usage on sequences to pg_monitor

an index is the same whether or not its table has unusual columns:
  both: create type mood as enum ('a')
  from: create table room (id int, name varchar(9), born date)
  to: create table room (id int, name varchar(9), born date, mood mood, "order" text collate "C")
  after: create unique index on room (name, id, born); create index on room (name bpchar_ops); create index on room (id desc)
  avoids: [INDEX]

a foreign table has its options from the start:
  both: create extension file_fdw; create server files foreign data wrapper file_fdw
  to: create foreign table manifest (line text options (force_null 'true')) server files options (filename '/dev/null', format 'csv')

a materialized view's toast options:
  both: create materialized view notes as select 'a'::text as note
  to: alter materialized view notes set (toast.autovacuum_enabled = false)

statistics on a list of varchar values:
  needs: 14
  both: create table parcel (size varchar(9), zone int)
  to: create statistics sizes on (size in ('s', 'm')), (size not in ('l', 'x, l')), zone from parcel
