views come after the views and functions that they use:
  both: create table sale (net int)
  to: |
    create function tax(net int) returns int deterministic return net div 5;
    create algorithm = merge sql security invoker view z as select net, tax(net) as a from sale;
    create view m as select z.a from sale, z where z.a > 0;
    create view a as select * from (select a from m) inner_one

a table becomes a view and a view a table:
  from: create table a (n int); create view b as select n from a
  to: create table b (n int); create view a as select n from b
  destroys: [all rows of a]

a trigger goes in ahead of others:
  both: create table sale (trail varchar(9) default '')
  from: create trigger second before insert on sale for each row set new.trail = concat(new.trail, 'b')
  to: |
    create trigger second before insert on sale for each row set new.trail = concat(new.trail, 'b');
    create trigger zeroth before insert on sale for each row precedes second set new.trail = concat(new.trail, 'a')
  check: insert into sale values (); select trail from sale
  is: ab

routines keep their quoting and their mode:
  from: create function greet(name text) returns text deterministic return 'hello'
  to: |
    set sql_mode = 'PIPES_AS_CONCAT';
    create function greet(name text) returns text deterministic return 'it\'s ' || name;
    set sql_mode = default;
    create procedure count_up(inout n int) comment 'adds; one' begin set n = n + 1; select n; end
  check: select greet('me')
  is: it's me

events:
  from: create event sweep on schedule every 1 day disable do select 1; create event gone on schedule every 1 hour disable do select 1
  to: create event sweep on schedule every 2 day disable comment 'rarer' do begin select 1; select 2; end

a view compares its literals as it did where it was made:
  to: set collation_connection = utf8mb4_bin; create view same as select 'a' = 'A' as answer
  check: select answer from same
  is: 0
