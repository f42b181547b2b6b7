indexes of every kind:
  from: create table place (id int not null, name varchar(90), at point not null, note text, key by_name (name), unique key one (id))
  to: |
    create table place (
      id int not null, name varchar(90), at point not null, note text,
      primary key (id), unique key by_name (name(10), id) comment 'it''s', spatial key (at), fulltext key (note)
    )

the index that the server made for a foreign key stays beside a wider one:
  both: create table depot (id int primary key)
  from: create table parcel (depot int, n int, constraint home foreign key (depot) references depot (id))
  to: create table parcel (depot int, n int, key home (depot), key wide (depot, n), constraint home foreign key (depot) references depot (id))

an unnamed foreign key points elsewhere and keeps its index:
  both: create table depot (id int primary key); create table shop (id int primary key)
  from: create table parcel (home int, foreign key (home) references depot (id))
  to: create table parcel (home int, foreign key (home) references shop (id))

a key changes its character set under a foreign key:
  from: |
    create table depot (code varchar(9) primary key) charset latin1;
    create table parcel (depot varchar(9), foreign key (depot) references depot (code)) charset latin1
  to: |
    create table depot (code varchar(9) primary key) charset utf8mb4;
    create table parcel (depot varchar(9), foreign key (depot) references depot (code) on delete cascade) charset utf8mb4
  rows: insert into depot values ('é'); insert into parcel values ('é')
  check: select count(*) from parcel join depot on code = depot
  is: 1

a foreign key that rows break fails:
  both: create table depot (id int primary key); create table parcel (depot int)
  to: alter table parcel add foreign key (depot) references depot (id)
  rows: insert into parcel values (4)
  fails: foreign key constraint fails

tables that refer to each other are dropped:
  from: |
    create table a (id int primary key, b int);
    create table b (id int primary key, a int, foreign key (a) references a (id));
    alter table a add foreign key (b) references b (id)
  destroys: [all rows of a, all rows of b]

options are set and reset:
  from: create table parcel (id int) comment 'old' row_format = compact stats_persistent = 1 max_rows = 9
  to: create table parcel (id int) engine = MyISAM checksum = 1

a partition is appended without moving rows:
  from: create table scan (day int) partition by range (day) (partition a values less than (10))
  to: create table scan (day int) partition by range (day) (partition a values less than (10), partition b values less than (20))
  avoids: [PARTITION BY]

a partition that holds rows cannot go:
  from: create table scan (zone int) partition by list (zone) (partition a values in (1), partition b values in (2))
  to: create table scan (zone int) partition by list (zone) (partition a values in (1))
  rows: insert into scan values (2)
  fails: no partition

partitioning comes with a new key:
  from: create table scan (id int primary key, day date not null)
  to: |
    create table scan (id int, day date not null, primary key (id, day))
    partition by range columns (day) subpartition by hash (id) subpartitions 2
    (partition a values less than ('2030-01-01'), partition b values less than (maxvalue))
  rows: insert into scan values (1, '2031-01-01')
  check: select count(*) from scan partition (b)
  is: 1

partitioning goes:
  from: create table scan (id int primary key) partition by key () partitions 3
  to: create table scan (id int primary key, n int)

checks, invisible columns and ignored indexes:
  needs: MariaDB
  from: create table parcel (a int check (a > 0), b int, constraint small check (b < 9), key (b))
  to: create table parcel (a int, b int check (b > 0), c int invisible default (a + 1), constraint small check (b < 5), key (b desc) using btree ignored)

system versioning and periods:
  needs: MariaDB
  from: create table price (a int) with system versioning; create table stay (s date, e date) with system versioning
  to: create table price (a int, b int) with system versioning; create table stay (s date, e date, period for booked (s, e))
  destroys: [the history of stay]

a sequence keeps its position:
  needs: MariaDB
  from: create sequence turn nocache; create sequence gone; create table ticket (n int default nextval(gone))
  to: create sequence turn increment 10 nocache comment 'queue'; create table ticket (n int default nextval(turn))
  rows: select setval(turn, 70)
  destroys: [the position of sequence gone]
  check: select nextval(turn) > 70
  is: 1

a column, an index and their table are renamed:
  from: |
    create table person (id int primary key, mail varchar(90), boss int, key a (mail), key (boss), foreign key (boss) references person (id));
    create table login (who int, foreign key (who) references person (id));
    create trigger tidy before insert on person for each row set new.id = new.id
  to: |
    create table member (id int primary key, email varchar(99), boss int, key b (email), key (boss), foreign key (boss) references member (id));
    create table login (who int, foreign key (who) references member (id));
    create trigger tidy before insert on member for each row set new.id = new.id
  renames: { person: member, person.mail: member.email, person.a: member.b }
  rows: insert into person values (1, 'a@b', null)
  avoids: [DROP INDEX, DROP FOREIGN KEY]
  check: select email from member
  is: a@b

a merge table keeps none of the rows:
  from: create table parcel (a int) engine MyISAM
  to: create table parcel (a int) engine MRG_MyISAM
  destroys: [all rows of parcel]

an unused sequence is lifted to its new minimum:
  needs: MariaDB
  from: create sequence ticket
  to: create sequence ticket start 100 minvalue 100
  check: select nextval(ticket)
  is: 100

a table leaves Aria:
  needs: MariaDB
  from: create table parcel (a int) engine Aria
  to: create table parcel (a int) engine MyISAM
