floats keep every digit as numeric:
  from: create table parcel (a real, b float8, c real, d numeric, e float8[])
  to: create table parcel (a numeric, b numeric, c numeric(12,2), d real, e text[])
  rows: insert into parcel values (1234567, 0.1::float8 + 0.2, 1234567, 1234567, '{0.5}')
  check: select concat_ws(' ', a, b, c, d::int, e) from parcel
  is: 1234567 0.30000000000000004 1234567.00 1234567 {0.5}

text is read in any spelling that loses nothing:
  from: create table parcel (a text, b text, c text, d text, e text, f text, g text, h text, i text, j text, k text, l text)
  to: |
    create table parcel (
      a date, b timestamp, c timestamptz, d time, e timetz, f interval, g float8, h numeric(5,2), i boolean, j jsonb,
      k char(4), l date[]
    )
  rows: |
    insert into parcel values (
      'May 6 2031', '2031-05-06T07:08', '2031-05-06 07:08+09', '3:04 PM', '03:04+02', '90 minutes', '0.10', '1.5', 'yes',
      '{"k":1}', 'ab', '{20310506}'
    );
    insert into parcel default values
  check: select concat_ws(' ', a, b, d, e, f, g, h, i, j ->> 'k', k::text, l) from parcel where a is not null
  is: 2031-05-06 2031-05-06 07:08:00 15:04:00 03:04:00+02 01:30:00 0.1 1.50 t 1 ab {2031-05-06}

types that hold the same values convert:
  both: create extension citext
  from: create table parcel (a daterange, b money, c text, d citext, e jsonb, f interval, g char(3), h text, i uuid)
  to: create table parcel (a tsrange, b numeric, c citext, d varchar(3), e json, f interval(0), g int, h text[], i char(36))
  rows: insert into parcel values ('[2031-01-01,2031-01-03)', 1.25, 'Ab', 'Cd', '[1]', '1 day', '7', '{a, b}', gen_random_uuid())
  check: select concat_ws(' ', upper(a), b, c, d, e, f, g, h) from parcel
  is: 2031-01-03 00:00:00 1.25 Ab Cd [1] 1 day 7 {a,b}

wider types need no check:
  from: create table parcel (a int, b numeric(5,2), c timestamp(3), d varchar(3), e interval(3), f varbit(3), g int, h real)
  to: create table parcel (a bigint, b numeric(9,2), c timestamp, d text, e interval, f varbit(9), g text, h float8)
  avoids: [USING]

a timestamp gains a zone without a forced rewrite:
  from: create table parcel (sent timestamp)
  to: create table parcel (sent timestamptz)
  rows: insert into parcel values ('2031-05-06 07:08'), (null)
  avoids: [USING]

an offset in text fails to fit a timestamp:
  from: create table parcel (sent text)
  to: create table parcel (sent timestamp)
  rows: insert into parcel values ('2031-05-06 07:08+09:17')
  fails: does not fit

nanoseconds in text fail:
  from: create table parcel (sent text)
  to: create table parcel (sent timestamptz)
  rows: insert into parcel values ('2031-05-06 07:08:09.123456789Z')
  fails: does not fit

a date in text fails to fit a time:
  from: create table parcel (sent text)
  to: create table parcel (sent time)
  rows: insert into parcel values ('2031-05-06 07:08')
  fails: does not fit

a timestamp fails to fit a time:
  from: create table parcel (sent timestamp)
  to: create table parcel (sent time)
  rows: insert into parcel values ('2031-05-06 07:08')
  fails: does not fit

many digits in text fail to fit a float:
  from: create table parcel (barcode text)
  to: create table parcel (barcode float8)
  rows: insert into parcel values ('12345678901234567891')
  fails: does not fit

a range fails to fit a coarser one:
  from: create table parcel (held tsrange)
  to: create table parcel (held daterange)
  rows: insert into parcel values ('[2031-01-01 10:00,2031-01-03 11:00)')
  fails: does not fit

trailing spaces fail to fit a char:
  from: create table parcel (label text)
  to: create table parcel (label char(3))
  rows: insert into parcel values ('abc   ')
  fails: does not fit

trailing spaces in an extension's type are not trimmed:
  both: create extension citext
  from: create table parcel (label citext)
  to: create table parcel (label varchar(3))
  rows: insert into parcel values ('abc  ')
  fails: does not fit

a domain inside a composite is not rounded:
  from: create domain price as numeric(10,4)
  to: create domain price as numeric(10,2)
  after: create type fee as (net price); create table parcel (fee fee)
  rows: insert into parcel values ('(1.2345)')
  fails: does not fit

attributes reach another composite by name, at any depth:
  both: |
    create type xy as (x numeric, y numeric); create type yx as (y numeric(5,1), x numeric(5,1));
    create type stop as (at xy, note text); create type halt as (at yx, note text)
  from: create table parcel (a xy, b stop)
  to: create table parcel (a yx, b halt)
  rows: insert into parcel values ('(1.2,2)', row('(3,4)', 'n'))
  check: select concat_ws(' ', (a).x, (a).y, ((b).at).x, (b).note) from parcel
  is: 1.2 2.0 3.0 n

an array of a domain follows its base type:
  from: create domain price as numeric(10,4)
  to: create domain price as numeric(10,2)
  after: create table parcel (tiers price[])
  rows: insert into parcel values ('{1.5}')
  check: select tiers::text from parcel
  is: "{1.50}"

a domain inside an array and a composite gains a check:
  from: create domain grams as int check (value > 0)
  to: create domain grams as int check (value > 1)
  after: create type load as (net grams); create table parcel (tiers grams[], load load, own grams)
  rows: insert into parcel values ('{2}', '(3)', 4)
  check: select concat_ws(' ', tiers, load, own) from parcel
  is: "{2} (3) 4"

an element that breaks a domain's new check fails:
  from: create domain grams as int check (value > 0)
  to: create domain grams as int check (value > 1)
  after: create table parcel (tiers grams[])
  rows: insert into parcel values ('{1}')
  fails: violates check constraint

two columns under one check and one index change type:
  from: create table trip (a int, b int, starts timestamp, ends timestamp)
  to: create table trip (a text, b text, starts timestamptz, ends timestamptz)
  after: alter table trip add check (a <> b); create index on trip ((ends - starts))
  rows: insert into trip values (1, 2, '2031-01-01', '2031-01-02')

a materialized view holds whole rows of a table that is retyped:
  from: create table parcel (id int)
  to: create table parcel (id bigint)
  after: create materialized view packed as select array_agg(parcel) as parcels from parcel
  rows: insert into parcel values (1)
  check: select parcels::text from packed
  is: "{(1)}"
