a column keeps its values, its index and its keys:
  from: |
    create table person (mail text constraint one_each unique constraint filled check (mail <> ''), n serial);
    create table login (mail text constraint known references person (mail));
    create index lowered on person (lower(mail));
    create view mails as select mail as address from person
  to: |
    create table person (email text constraint one_each unique constraint filled check (email <> ''), n serial);
    create table login (mail text constraint known references person (email));
    create index lowered on person (lower(email));
    create view mails as select email as address from person
  renames: { public.person.mail: public.person.email }
  rows: insert into person values ('a@b')
  avoids: [DROP]
  check: select email from person
  is: a@b

a table and one of its columns:
  both: create function pass() returns trigger language plpgsql as 'begin return new; end'
  from: |
    create table person (id serial primary key, n int generated always as identity);
    create table login (who int references person);
    create trigger seen before insert on person for each row execute function pass()
  to: |
    create table member (id serial primary key, rank bigint generated always as identity);
    create table login (who int references member);
    create trigger seen before insert on member for each row execute function pass()
  renames: { public.person.n: public.member.rank, public.person: public.member }
  rows: insert into person default values
  check: insert into member default values; select sum(id + rank) from member
  is: 6

a table moves to a new schema:
  from: create table person (id serial primary key); create index by_id on person (id)
  to: create schema people; create table people.person (id serial primary key); create index by_id on people.person (id)
  renames: { public.person: people.person }
  rows: insert into person default values
  avoids: [DROP]
  check: insert into people.person default values returning id
  is: 2

an index, a key and a sequence:
  from: create table person (id int constraint a primary key); create index b on person (id); create sequence c
  to: create table person (id int constraint x primary key); create index y on person (id); create sequence z
  after: create table login (who int references person)
  renames: { public.person.a: public.person.x, public.b: public.y, public.c: public.z }
  avoids: [DROP]

the key column of a partitioned table:
  from: create table scan (zone int) partition by list (zone)
  to: create table scan (area int) partition by list (area)
  after: create table scan_1 partition of scan for values in (1)
  renames: { public.scan.zone: public.scan.area }
  avoids: [DROP]
