functional indexes come, change and go:
  needs: MySQL 8
  both: create table t (id int primary key, a varchar(20), b int)
  from: create index one on t ((lower(a))); create index two on t ((b + 1), id)
  to: create index one on t ((concat(a, 'é''s')) desc); create unique index three on t (id, (abs(b))) comment 'x' invisible

a column under a functional index changes its type:
  needs: MySQL 8
  from: create table t (id int, a varchar(20), b int, key one ((lower(a))), key two ((b + 1)))
  to: create table t (id int, a varchar(40), b bigint, key one ((lower(a))), key two ((b + 1)))

a column goes with its functional index and its check:
  needs: MySQL 8
  from: create table t (id int, b int, key two ((b + 1)), constraint c check (b > id))
  to: create table t (id int)
  destroys: [all values of t.b]

a column is renamed under a functional index, a check and a default:
  needs: MySQL 8
  from: create table t (id int, a int, d int default (a + 1), key one ((a + 1)), constraint c check (a > 0))
  to: create table t (id int, b int, d int default (b + 1), key one ((b + 1)), constraint c check (b > 0))
  rows: insert into t (id, a) values (1, 7)
  renames: { t.a: t.b }
  check: select b from t
  is: 7

a table is renamed with the checks and keys that the server named:
  needs: MySQL 8
  both: create table p (id int primary key)
  from: create table t (id int check (id > 0), p int, foreign key (p) references p (id))
  to: create table u (id int check (id > 0), p int, foreign key (p) references p (id))
  rows: insert into t (id) values (7)
  renames: { t: u }
  check: select id from u
  is: 7

a check moves to another table under its name:
  needs: MySQL 8
  from: create table a (n int); create table b (n int, constraint positive check (n > 0))
  to: create table a (n int, constraint positive check (n > 0)); create table b (n int)

a multi-valued index:
  needs: MySQL 8
  both: create table t (id int primary key, doc json)
  from: create index zips on t ((cast(doc->'$.zip' as unsigned array)))
  to: create index zips on t (id, (cast(doc->'$.zip' as char(9) array))); create index named on t ((cast(doc->>'$.name' as char(30)) collate utf8mb4_bin))

an index turns round:
  needs: MySQL 8
  from: create table t (a int, b varchar(20), primary key (a), key k (a, b(5)))
  to: create table t (a int, b varchar(20), primary key (a desc), key k (a desc, b(5) desc))

an index is hidden and another shown, and neither is built again:
  needs: MySQL 8
  from: create table t (a int, b text, key one (a), key two ((a + 1)) invisible, fulltext three (b))
  to: create table t (a int, b text, key one (a) invisible, key two ((a + 1)), fulltext three (b) invisible)
  avoids: [DROP INDEX]

columns are hidden and shown:
  needs: MySQL 8
  from: create table t (id int, a int invisible, b int default (id + 1), c int as (id * 2))
  to: create table t (id int, a int, b int default (id + 1) invisible comment 'x', c int as (id * 2) invisible, d timestamp null default now() on update now() invisible)

a generated invisible primary key:
  needs: MySQL 8
  from: create table t (a int)
  to: set sql_generate_invisible_primary_key = on; create table t (a int); set sql_generate_invisible_primary_key = off

checks are enforced and let be:
  needs: MySQL 8
  from: create table t (a int, b varchar(9), constraint one check (a > 0), constraint two check (b <> 'é') not enforced)
  to: create table t (a int, b varchar(9), constraint one check (a > 0) not enforced, constraint two check (b <> 'é'))

defaults that are expressions:
  needs: MySQL 8
  from: create table t (id int, a binary(16), b json, c text, d date, e datetime, f varchar(20))
  to: >
    create table t (id int, a binary(16) default (uuid_to_bin(uuid())), b json default (json_array()),
    c text default ('it''s \\ é'), d date default (current_date + interval 1 year), e datetime default (now()) on update now(),
    f varchar(20) default (concat('a', 'é')))

an added column whose default differs for each row:
  needs: MySQL 8
  from: create table t (id int, at datetime on update now())
  to: create table t (id int, at datetime on update now(), a char(36) not null default (uuid()) unique, b double default (rand()))
  rows: insert into t (id) values (1), (2)
  check: select count(distinct a) from t where at is null and b is not null
  is: 2

literals in expressions outlast a rebuild of their table:
  needs: MySQL 8
  both: >
    set names latin1;
    create table t (id int, a varchar(9) default (lower('X')), g varchar(20) as (concat(a, 'x')), key k ((concat(a, 'y'))), constraint c check (a <> 'z'));
    set names utf8mb4
  to: alter table t modify id bigint

literals in expressions of a table in another character set:
  needs: MySQL 8
  from: create table t (id int) charset latin1
  to: >
    create table t (id bigint, a varchar(9) default (lower('É')), g varchar(20) as (concat(a, 'é')),
    constraint c check (a in ('é', 'b') and a regexp '^[a-z]\\.')) charset latin1

a spatial column gets a reference system:
  needs: MySQL 8
  from: create table t (id int, g geometry not null, p point not null srid 0, c geometrycollection, spatial key k (p))
  to: create table t (id int, g geometry not null srid 4326, p point not null srid 4326, c geometrycollection, spatial key k (p), spatial key l (g))

the collations of Unicode 9:
  needs: MySQL 8
  from: create table t (a varchar(9), b text collate utf8mb4_0900_as_cs, c char(2) charset utf8mb3, g char(9) as (lower(a))) collate utf8mb4_general_ci
  to: create table t (a varchar(9), b text collate utf8mb4_0900_bin, c char(2) collate utf8mb4_de_pb_0900_ai_ci, g char(9) as (lower(a))) collate utf8mb4_0900_ai_ci

a view with a window, a common table and a table function:
  needs: MySQL 8
  both: create table t (id int, doc json)
  from: create view v as select id from t
  to: >
    create view w as select id, doc from t;
    create view v as with recursive n (i) as (select 1 union all select i + 1 from n where i < 3)
    select w.id, rank() over (order by i) as r, j.x, 'é' as e from n, w, json_table(w.doc, '$[*]' columns (x varchar(9) path '$.x')) j

subpartitions, and partitions by columns:
  from: create table t (a int, d date); create table u (c varchar(9), n int)
  to: >
    create table t (a int, d date) partition by range (year(d)) subpartition by hash (a) subpartitions 2
    (partition old values less than (2000) comment 'was', partition rest values less than maxvalue);
    create table u (c varchar(9), n int) partition by list columns (c) (partition one values in ('a', 'b'), partition two values in ('c'))

options of a table and of its indexes:
  needs: MySQL 8
  from: create table t (a int, b text, key k (a) using btree) stats_persistent = 1 stats_sample_pages = 9 compression = 'zlib'
  to: create table t (a int, b text, key k (a), fulltext f (b) with parser ngram) row_format = compressed key_block_size = 4 stats_auto_recalc = 0

literals keep their meaning, whatever their character set:
  needs: MySQL 8
  from: create table t (a varchar(9) charset latin1, b varchar(9) charset cp1251, c varchar(9) charset utf8mb4)
  to: >
    create table t (a varchar(9) charset latin1, b varchar(9) charset cp1251, c varchar(9) charset utf8mb4,
    x varchar(20) charset utf8mb4 as (concat(a, '€é')), y varchar(20) charset utf8mb4 as (concat(b, 'я')),
    z varchar(20) charset utf8mb4 as (concat(c, '🙂 _latin1''')), w int as (a = _latin1'A' collate latin1_bin), v int as (_binary'c' = 'C'))
  rows: insert into t values ('a', 'b', 'c')
  check: select concat(x, y, z, w, v) from t
  is: a€ébяc🙂 _latin1'00

a check keeps its emoji:
  needs: MySQL 8
  from: create table t (c varchar(9)) charset utf8mb4
  to: create table t (c varchar(9), constraint smiles check (c = '🙂')) charset utf8mb4
  rows: insert into t values ('🙂')

a check stays as it is while its table changes:
  needs: MySQL 8
  from: create table t (a varchar(9), constraint c check (a in ('é', 'b'))) charset latin1
  to: create table t (a varchar(9), z int, constraint c check (a in ('é', 'b'))) charset latin1
  avoids: [CHECK]

a hash of a literal keeps that literal's bytes:
  needs: MySQL 8
  from: create table t (a int)
  to: create table t (a int, g char(2) as (hex(_latin1 X'e9')), h char(4) as (hex(_latin1'é')))
  rows: insert into t values (1)
  check: select concat(g, h) from t
  is: E9C3A9

a default is not made from a column that has yet to be filled:
  needs: MySQL 8
  from: create table t (id int)
  to: create table t (id int, a char(36) default (uuid()), b char(36) default (upper(a)))
  rows: insert into t values (1)
  fails: Statement is unsafe

a point in another reference system fails before its index goes:
  needs: MySQL 8
  from: create table t (p point not null srid 0, spatial key k (p))
  to: create table t (p point not null srid 4326, spatial key k (p))
  rows: insert into t values (point(1, 2))
  fails: does not fit

the index of a foreign key is hidden where it stands:
  needs: MySQL 8
  both: create table p (id int primary key)
  from: create table t (p int, key k (p), constraint f foreign key (p) references p (id))
  to: create table t (p int, key k (p) invisible, constraint f foreign key (p) references p (id))
  avoids: [DROP INDEX, DROP FOREIGN KEY]
