columns are added, moved and dropped at once:
  from: create table parcel (a int, b int, c int, d int, gone int)
  to: create table parcel (first int default 0, b int, c int, middle int default 9, d int, a int, last int)
  rows: insert into parcel values (1, 2, 3, 4, 5)
  destroys: [all values of parcel.gone]
  avoids: ["COLUMN `b`", "COLUMN `c`"]
  check: select concat(a, b, c, d, middle) from parcel
  is: 12349

a name changes case only:
  from: create table parcel (Label text)
  to: create table parcel (label text)
  rows: insert into parcel values ('kept')
  check: select label from parcel
  is: kept

defaults and comments that are hard to quote:
  from: create table parcel (id int)
  to: |
    create table parcel (
      id int comment 'it''s a \\ and a\nline',
      a varchar(20) not null default 'NULL', b varchar(20) default 'x'', \\ `y`', c enum('a''b', 'NOT NULL', 'é') default 'é',
      d bit(3) default b'101', e varbinary(4) default 0xff00275c, f decimal(5,2) unsigned zerofill default 1.5,
      g datetime(3) default current_timestamp(3) on update current_timestamp(3), h timestamp null default '2031-01-02 03:04:05',
      i date not null default '2030-01-01', j json, k point, `odd ``name` set('x', 'y') default 'x,y'
    ) comment 'ENGINE=none; it''s'
  rows: insert into parcel values (1)
  check: select hex(e) from parcel
  is: FF00275C

text that is too long fails:
  from: create table parcel (label varchar(20)) engine = MyISAM
  to: create table parcel (label varchar(4)) engine = MyISAM
  rows: insert into parcel values ('ok'), ('fragile')
  fails: label
  check: select max(length(label)) from parcel
  is: 7

trailing spaces are not trimmed to fit:
  from: create table parcel (label varchar(9))
  to: create table parcel (label varchar(4))
  rows: insert into parcel values ('ok      ')
  fails: does not fit

a smaller text type fails:
  from: create table parcel (label text)
  to: create table parcel (label tinytext)
  rows: insert into parcel values (repeat('x', 300))
  fails: does not fit

fewer decimals fail:
  from: create table parcel (price decimal(8,3))
  to: create table parcel (price decimal(8,2))
  rows: insert into parcel values (1.005)
  fails: A value of parcel.price does not fit

a fraction fails to fit an integer:
  from: create table parcel (weight double)
  to: create table parcel (weight int)
  rows: insert into parcel values (2.5)
  fails: does not fit

many digits fail to fit a float:
  from: create table parcel (barcode int)
  to: create table parcel (barcode float)
  rows: insert into parcel values (123456789)
  fails: does not fit

a time of day fails to fit a date:
  from: create table parcel (sent datetime)
  to: create table parcel (sent date)
  rows: insert into parcel values ('2031-05-06 07:08')
  fails: does not fit

a fraction of a second fails to fit:
  from: create table parcel (sent datetime(6))
  to: create table parcel (sent datetime(3))
  rows: insert into parcel values ('2031-05-06 07:08:09.1234')
  fails: does not fit

a missing timestamp is not made up:
  from: create table parcel (sent timestamp null)
  to: create table parcel (sent timestamp not null default current_timestamp)
  rows: insert into parcel values (null)
  fails: does not fit

narrower types pass where nothing is lost:
  from: create table parcel (a decimal(8,3), b double, c datetime(6), d varchar(9), e int)
  to: create table parcel (a decimal(8,2), b int, c date, d int, e float)
  rows: insert into parcel values (1.25, 3, '2031-05-06', '7', 1200), (null, null, null, null, 0)
  check: select concat_ws(' ', a, b, c, d, e) from parcel where e > 0
  is: 1.25 3 2031-05-06 7 1200

characters that the new set lacks fail:
  from: create table parcel (label varchar(9)) charset utf8mb4
  to: create table parcel (label varchar(9)) charset latin1
  rows: insert into parcel values ('荷物')
  fails: label

a table's collation changes and one column keeps the old:
  from: create table parcel (a varchar(9), b text) charset latin1
  to: create table parcel (a varchar(9) charset latin1, b text) charset utf8mb4 collate utf8mb4_bin
  rows: insert into parcel values ('ñ', 'ñ')
  check: select concat(hex(a), ' ', hex(b)) from parcel
  is: F1 C3B1

a row with id zero keeps it:
  from: create table parcel (id int primary key)
  to: create table parcel (id int auto_increment primary key)
  rows: insert into parcel values (0), (5)
  check: select min(id) from parcel
  is: 0

generated columns change their kind:
  from: create table parcel (a int, b int as (a + 1) virtual, c int as (a + 2) stored, d int, key (b))
  to: create table parcel (a int, b int as (a + 1) stored, c int, d int as (concat(a, 'x''') = 'y') virtual, key (b))
  rows: insert into parcel (a) values (1)
  destroys: [all values of parcel.d]
  check: select b + c from parcel
  is: 5
