a new serial column keeps what default privileges give its sequence:
  both: alter default privileges in schema public grant all on sequences to pg_monitor
  to: create table parcel (id serial)

a new partition keeps what default privileges give it:
  both: alter default privileges grant select on tables to pg_monitor; create table scan (zone int) partition by list (zone)
  to: create table scan_1 partition of scan for values in (1)

objects go to a role that held grants on them:
  both: |
    create schema depot;
    create table parcel (id serial, note text);
    grant usage on schema depot to pg_monitor with grant option;
    grant select, insert, update (note) on parcel to pg_monitor;
    grant usage on sequence parcel_id_seq to pg_monitor
  to: |
    alter schema depot owner to pg_monitor;
    alter table parcel owner to pg_monitor;
    grant select on sequence parcel_id_seq to current_user
  check: select has_table_privilege('pg_monitor', 'parcel', 'select')
  is: true

a grant that another role made is revoked:
  both: create table parcel (id int); grant select on parcel to pg_monitor with grant option
  from: set role pg_monitor; grant select on parcel to pg_signal_backend; reset role

a grant option goes, and what was granted under it stays:
  both: create table parcel (id int)
  from: |
    grant select on parcel to pg_monitor with grant option;
    set role pg_monitor; grant select on parcel to pg_signal_backend; reset role
  to: grant select on parcel to pg_monitor, pg_signal_backend

a column's grant that another role made is revoked:
  both: create table parcel (id int); grant select (id) on parcel to pg_monitor with grant option
  from: set role pg_monitor; grant select (id) on parcel to pg_signal_backend; reset role
