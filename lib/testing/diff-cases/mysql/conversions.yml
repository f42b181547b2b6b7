an enum becomes a number by its values, not its positions:
  from: create table parcel (a enum('0','1'))
  to: create table parcel (a tinyint)
  rows: insert into parcel values ('0'), ('1')
  check: select sum(a) from parcel
  is: 1

a number becomes an enum by its value:
  from: create table parcel (a int not null)
  to: create table parcel (a enum('0','1','2') not null)
  rows: insert into parcel values (2)
  check: select concat(a) from parcel
  is: 2

an enum of words is no number:
  from: create table parcel (a enum('low','high'))
  to: create table parcel (a int)
  rows: insert into parcel values ('high')
  fails: does not fit

a removed member is not read as a position:
  from: create table parcel (a enum('1','2','3'))
  to: create table parcel (a enum('2','3'))
  rows: insert into parcel values ('1')
  fails: does not fit

text is not read as a position:
  from: create table parcel (a varchar(5))
  to: create table parcel (a enum('low','high'))
  rows: insert into parcel values ('2')
  fails: does not fit

text is not read as the bits of a set:
  from: create table parcel (a varchar(5))
  to: create table parcel (a set('low','high'))
  rows: insert into parcel values ('2')
  fails: does not fit

text in another character set becomes an enum:
  from: create table parcel (a varchar(5) charset latin1)
  to: create table parcel (a enum('ñ','it''s') charset utf8mb4)
  rows: insert into parcel values ('ñ'), ('it''s'), (null)
  check: select count(a) from parcel
  is: 2

a missing id is not made up:
  from: create table parcel (a int)
  to: create table parcel (a int auto_increment primary key)
  rows: insert into parcel values (null), (5)
  fails: does not fit

a float with a scale keeps six digits:
  from: create table parcel (a decimal(12,4))
  to: create table parcel (a float(12,2))
  rows: insert into parcel values (12345678.91)
  fails: does not fit

a float does not lose digits as text:
  from: create table parcel (a float)
  to: create table parcel (a varchar(30))
  rows: insert into parcel values (1234567)
  fails: does not fit

a float that prints in full becomes text:
  from: create table parcel (a float)
  to: create table parcel (a varchar(30))
  rows: insert into parcel values (0.1), (0)
  check: select max(a) from parcel
  is: 0.1

a long numeral is not rounded:
  from: create table parcel (a varchar(40))
  to: create table parcel (a decimal(30,2))
  rows: insert into parcel values ('12345678901234567.891')
  fails: does not fit

text does not lose its date:
  from: create table parcel (a varchar(30))
  to: create table parcel (a time)
  rows: insert into parcel values ('2031-01-02 03:04:05')
  fails: does not fit

a number does not gain a century:
  from: create table parcel (a int)
  to: create table parcel (a year)
  rows: insert into parcel values (5)
  fails: does not fit

a time does not gain a date:
  from: create table parcel (a time)
  to: create table parcel (a datetime)
  rows: insert into parcel values ('10:00')
  fails: does not fit

bytes are not padded:
  from: create table parcel (a varbinary(8))
  to: create table parcel (a binary(8))
  rows: insert into parcel values ('ab')
  fails: does not fit

a tinytext does not trim:
  from: create table parcel (a varchar(400))
  to: create table parcel (a tinytext)
  rows: insert into parcel values (concat('x', repeat(' ', 300)))
  fails: does not fit

a misprinted default is marked when its column is restated:
  from: create table parcel (a varchar(3) charset utf8mb4 default '?')
  to: create table parcel (a varchar(4) charset utf8mb4 default '?')
  rows: insert into parcel values ('x')
  destroys: ["any emoji that a ? stands for in the definition of parcel.a"]

rows in a table's history are not rounded:
  needs: MariaDB
  from: create table parcel (a decimal(6,3)) with system versioning
  to: create table parcel (a decimal(6,1)) with system versioning
  rows: insert into parcel values (1.234); update parcel set a = 2
  fails: does not fit
