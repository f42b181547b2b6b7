a table becomes partitioned and keeps its rows, keys and counter:
  from: create table scan (id int generated always as identity, day date, primary key (id, day))
  to: |
    create table scan (id int generated always as identity, day date, primary key (id, day)) partition by range (day);
    create table scan_early partition of scan for values from (minvalue) to ('2030-01-01');
    create table scan_rest partition of scan default
  after: create table note (id int, day date, foreign key (id, day) references scan); create view scans as select * from scan
  rows: insert into scan (day) values ('2029-01-01'), ('2031-01-01'); insert into note values (2, '2031-01-01')
  check: insert into scan (day) values ('2032-01-01'); select string_agg(id::text, ' ' order by id) from scan_rest
  is: 2 3

a partitioned table becomes a plain one:
  from: |
    create table scan (id serial, zone int) partition by list (zone);
    create table scan_1 partition of scan for values in (1) partition by hash (id);
    create table scan_1_all partition of scan_1 for values with (modulus 1, remainder 0);
    create table scan_2 partition of scan for values in (2)
  to: create table scan (id serial, zone int)
  after: create index on scan (zone)
  rows: insert into scan (zone) values (1), (2)
  check: insert into scan (zone) values (3); select sum(id) from scan
  is: 6

rows with no partition to go to fail:
  from: create table scan (zone int)
  to: create table scan (zone int) partition by list (zone); create table scan_1 partition of scan for values in (1)
  rows: insert into scan values (2)
  fails: no partition

the partition key gets a wider type:
  from: create table scan (zone int primary key) partition by list (zone)
  to: create table scan (zone bigint primary key) partition by list (zone)
  after: create table scan_1 partition of scan for values in (1)
  rows: insert into scan values (1)
  check: select count(*) from scan
  is: 1

a partition is detached and keeps nothing of its parent's:
  both: |
    create table depot (id int primary key);
    create table scan (zone int check (zone > 0), depot int references depot) partition by list (zone);
    create index on scan (depot)
  from: create table scan_1 partition of scan for values in (1); alter table scan_1 add constraint z_own foreign key (zone) references depot
  to: create table scan_1 (zone int, depot int)
  rows: insert into depot values (1); insert into scan values (1, null)
  check: select count(*) from scan_1
  is: 1

a partition of a referenced table is dropped:
  both: create table scan (zone int primary key) partition by list (zone); create table note (zone int references scan)
  from: create table scan_1 partition of scan for values in (1)
  destroys: [all rows of public.scan_1]

columns, checks and triggers change through two levels:
  both: create function pass() returns trigger language plpgsql as 'begin return new; end'
  from: create table scan (zone int, id int, old text, size int not null constraint big check (size > 0)) partition by list (zone)
  to: |
    create table scan (zone int, id int, size bigint constraint big check (size > 1), fresh text not null default 'x') partition by list (zone);
    create trigger seen after insert on scan for each row execute function pass()
  after: |
    create table scan_1 partition of scan for values in (1) partition by range (id);
    create table scan_1_all partition of scan_1 default;
    alter table scan_1_all alter size set not null;
    create index on scan (size);
    alter index scan_1_all_size_idx rename to own_name
  rows: insert into scan (zone, id, size) values (1, 1, 5)
  destroys: [all values of public.scan.old]
  check: select fresh || size from scan
  is: x5

a partition with a like index of its own is attached:
  both: |
    create table scan (zone int) partition by list (zone);
    create index on scan (zone);
    create table scan_1 (zone int)
  to: alter table scan attach partition scan_1 for values in (1)
  after: create index mine on scan_1 (zone)

inheriting tables follow their parent, or keep what it drops:
  from: |
    create table event (id int, at date, old int, kept int, constraint known check (id > 0));
    create table delivery (signed text) inherits (event)
  to: |
    create table event (id bigint not null, at date default '2030-01-01', fresh int default 4, constraint known check (id > 1));
    create table delivery (signed text, kept int) inherits (event);
    alter table delivery alter fresh drop default
  rows: insert into delivery (id, kept) values (2, 9)
  destroys:
    [all values of public.event.kept, all values of public.event.old, all values of public.delivery.old]
  check: select kept from delivery
  is: 9

a table changes parents:
  both: create table event (id int); create table audit (who text not null check (who <> ''))
  from: create table delivery () inherits (event)
  to: create table delivery (id int) inherits (audit)

a parent is dropped and its child stays:
  from: create table event (id int check (id > 0)); create table delivery () inherits (event)
  to: create table delivery (id int)
  rows: insert into delivery values (1)
  destroys: [all rows of public.event]
  check: select id from delivery
  is: 1

an index goes along with a table that refers to one partition's share of it:
  both: create table scan (zone int) partition by list (zone); create table scan_1 partition of scan for values in (1)
  from: create unique index on scan (zone); create table note (zone int references scan_1 (zone))
  destroys: [all rows of public.note]

copied rows do not fire the triggers of a table that becomes a partition:
  both: create function bump() returns trigger language plpgsql as 'begin new.n = new.n + 1; return new; end'
  from: create table scan (zone int, n int); create table scan_rest (zone int, n int)
  to: create table scan (zone int, n int) partition by range (zone); create table scan_rest partition of scan default
  after: create trigger bump before insert on scan_rest for each row execute function bump()
  rows: insert into scan values (1, 1)
  check: select n from scan
  is: 1

a new partition takes its rows from the default one:
  both: |
    create table scan (id int generated always as identity, zone int, twice int generated always as (zone * 2) stored)
      partition by range (zone);
    create table scan_rest partition of scan default
  to: create table scan_1 partition of scan for values from (0) to (10)
  rows: insert into scan (zone) values (50), (1), (null)
  check: select concat_ws(' ', id, twice, (select count(*) from scan)) from scan_1
  is: 2 2 3

rows that a foreign key refers to stay in the default partition, and fail:
  both: |
    create table scan (zone int primary key) partition by range (zone);
    create table scan_rest partition of scan default;
    create table note (zone int references scan on delete cascade)
  to: create table scan_1 partition of scan for values from (0) to (10)
  rows: insert into scan values (1); insert into note values (1)
  fails: would be violated

a partition is split, unseen by triggers and foreign keys:
  both: |
    create table scan (zone int primary key) partition by range (zone);
    create table note (zone int references scan on delete cascade);
    create function forget() returns trigger language plpgsql as 'begin delete from note; return null; end';
    create trigger forget after insert or delete on scan for each row execute function forget()
  from: create table scan_1 partition of scan for values from (0) to (20)
  to: |
    create table scan_1 partition of scan for values from (0) to (10);
    create table scan_2 partition of scan for values from (10) to (20)
  rows: insert into scan values (1), (15); insert into note values (1), (15)
  check: select count(*) from scan join note using (zone)
  is: 2

rows that narrower bounds leave with no partition fail:
  both: create table scan (zone int) partition by range (zone)
  from: create table scan_1 partition of scan for values from (0) to (20)
  to: create table scan_1 partition of scan for values from (0) to (10)
  rows: insert into scan values (15)
  fails: no partition

rows are dealt out under a new modulus:
  both: create table scan (id int) partition by hash (id)
  from: |
    create table scan_0 partition of scan for values with (modulus 2, remainder 0);
    create table scan_1 partition of scan for values with (modulus 2, remainder 1)
  to: |
    create table scan_0 partition of scan for values with (modulus 3, remainder 0);
    create table scan_1 partition of scan for values with (modulus 3, remainder 1);
    create table scan_2 partition of scan for values with (modulus 3, remainder 2)
  rows: insert into scan select generate_series(1, 20)
  check: select sum(id) from scan
  is: 210

rows change partitions under a new key:
  from: create table scan (a int, b int) partition by range (a)
  to: create table scan (a int, b int) partition by range (b)
  after: |
    create table scan_1 partition of scan for values from (0) to (10);
    create table scan_0 partition of scan default
  rows: insert into scan values (1, 15), (15, 1)
  check: select concat_ws(' ', a, (select count(*) from scan)) from scan_1
  is: 15 2

a parent takes over a child's column with another type:
  from: create table event (id int); create table delivery (floor int) inherits (event)
  to: create table event (id int, floor bigint default 5); create table delivery () inherits (event)
  rows: insert into delivery values (1, 2)
  check: select floor from event
  is: 2

a table that is made again says that it leaves its publication:
  from: create table scan (zone int)
  to: create table scan (zone int) partition by list (zone)
  rows: create publication feed for table scan
  destroys: [the place of public.scan in publication feed]
