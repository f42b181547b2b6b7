views are rebuilt with their grants, comments, triggers and rows:
  from: create table sale (id int primary key, total int)
  to: create table sale (id int primary key, total bigint)
  after: |
    create view sales with (security_barrier) as select id, total from sale group by id;
    comment on column sales.total is 'in pence';
    alter view sales alter total set default 0;
    grant select (total) on sales to pg_monitor;
    create function pass() returns trigger language plpgsql as 'begin return new; end';
    create trigger write instead of insert on sales for each row execute function pass();
    create materialized view takings as select sum(total) from sales;
    create unique index on takings (sum);
    create statistics pairs on id, total from sale;
    create rule quiet as on update to sale where new.total < 0 do instead nothing
  rows: insert into sale values (1, 30)
  check: select sum from takings
  is: 30

a view gains a column without being dropped:
  both: create table sale (id int, total int)
  from: create view sales as select id from sale
  to: create view sales as select id, total from sale with local check option
  after: create view ids as select id from sales
  avoids: [DROP]

two views trade places:
  from: create view a as select 1 as n; create view b as select n from a
  to: create view b as select 1 as n; create view a as select n from b

a view becomes a table:
  from: create view sales as select 1 as id
  to: create table sales (id int)
  after: create view ids as select id from sales

a function is rebuilt under all that calls it:
  from: create function tax(pence int) returns int immutable language sql as 'select $1 / 5'
  to: create function tax(net int) returns int immutable language sql as 'select $1 / 5'
  after: |
    create domain taxed as int default tax(5) check (tax(value) >= 0);
    create table sale (net taxed, due int default tax(10) check (tax(due) >= 0), vat int generated always as (tax(net)) stored);
    create policy small on sale using (tax(net) < 9);
    create operator %% (function = tax, rightarg = int);
    revoke execute on function tax from public
  rows: insert into sale (net) values (50)
  check: select net + vat from sale
  is: 60

a table and a function need each other:
  to: |
    create table sale (id int);
    create function is_sound(sale) returns boolean immutable language sql as 'select $1.id > 0';
    create function newest() returns setof sale language sql as 'select * from sale';
    alter table sale add check (is_sound(sale))

a default reads its own table:
  needs: 14
  to: |
    create table sale (id int);
    create function next_id() returns int language sql return (select coalesce(max(id), 0) + 1 from sale);
    alter table sale alter id set default next_id()

tables that refer to each other are dropped:
  from: |
    create table a (id int primary key, b int);
    create table b (id int primary key, a int references a);
    alter table a add foreign key (b) references b
  destroys: [all rows of public.b, all rows of public.a]

tables that refer to each other become unlogged:
  from: create table a (id int primary key); create table b (a int references a)
  to: create unlogged table a (id int primary key); create unlogged table b (a int references a)

what the server prints differently after one copy:
  to: |
    create table sale (state varchar(9) check (state in ('a,b', 'c)', null)), n int check (n between 1 and 9 and n <> 4));
    create index on sale (n) where state not in ('a', 'b') or n not between 2 and 3;
    create view mixed as select * from (select n, state from sale where state in ('a') union all select null, 'x') both_kinds;
    create view probes as select n from sale where exists (select 'y') and state in ('p', 'q');
    create view lots as select * from (select now() a, 1.5 b, true c, '{}'::json d, '1 day'::interval e, 'x'::char(2) f union all select null, null, null, null, null, null) all_kinds

what stores a changed function's results is made again:
  from: create function zone(int) returns int immutable language sql as 'select $1'
  to: create function zone(int) returns int immutable language sql as 'select $1 + 1'
  after: |
    create function region(int) returns int immutable language plpgsql as 'begin return public.zone($1); end';
    create table parcel (code int, zone int generated always as (zone(code)) stored);
    create index on parcel (region(code))
  rows: insert into parcel values (1)
  check: set enable_seqscan = off; select zone from parcel where region(code) = 2
  is: 2

a function's cost and comment leave its index alone:
  both: |
    create function zone(int) returns int immutable language sql as 'select $1';
    create table parcel (code int);
    create index on parcel (zone(code))
  to: alter function zone cost 5 parallel safe; comment on function zone is 'by post'
  avoids: [INDEX]

stored words follow their text search configuration:
  from: create text search configuration labels (copy = english)
  to: create text search configuration labels (copy = simple)
  after: create table parcel (note text, words tsvector generated always as (to_tsvector('labels', note)) stored)
  rows: insert into parcel values ('running')
  check: select words = to_tsvector('labels', note) from parcel
  is: true

a view and a function need each other:
  both: create table parcel (id int); create view parcels as select id from parcel
  to: |
    create function held() returns setof parcels language sql as 'select 1';
    create or replace view parcels with (security_barrier) as select id from parcel where id in (select id from held())
  rows: insert into parcel values (1), (2)
  check: select count(*) from parcels
  is: 1

a column changes under a view and a function that need each other:
  from: create table parcel (id int)
  to: create table parcel (id bigint)
  after: |
    create view parcels as select id from parcel;
    create function held() returns setof parcels language sql as 'select id from parcel';
    create or replace view parcels as select id from parcel where exists (select from held())
