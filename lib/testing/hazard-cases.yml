# For each rule: a migration that raises it, and one much like it that does not. Both run on a real server, on
# the schema in `setup`. With `text`, the server would refuse the first, so only the text is judged.
setup:
  postgres: |
    CREATE SCHEMA archive;
    CREATE TYPE mood AS ENUM ('glad');
    CREATE TYPE unused AS ENUM ('a');
    CREATE FUNCTION stamp() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
    CREATE FUNCTION widen() RETURNS void LANGUAGE plpgsql AS 'BEGIN ALTER TABLE orders ALTER total TYPE bigint; END';
    CREATE PROCEDURE tidy() LANGUAGE sql AS 'SELECT 1';
    CREATE TABLE users (id int PRIMARY KEY, mood mood);
    CREATE TABLE orders (id int PRIMARY KEY, user_id int, total int NOT NULL, note varchar(20), CONSTRAINT sane CHECK (total > 0));
    CREATE INDEX by_user ON orders (user_id);
    CREATE FUNCTION purge() RETURNS void LANGUAGE sql AS 'DELETE FROM orders';
    CREATE TABLE logs (day int) PARTITION BY LIST (day);
    CREATE TABLE logs_1 PARTITION OF logs FOR VALUES IN (1);
  mysql: |
    CREATE PROCEDURE tidy() SELECT 1;
    CREATE PROCEDURE purge_all() MODIFIES SQL DATA DELETE FROM orders;
    CREATE TABLE users (id int PRIMARY KEY, mood enum('glad', 'sad'));
    CREATE TABLE orders (id int PRIMARY KEY, user_id int, total int NOT NULL, note varchar(20), CONSTRAINT sane CHECK (total > 0));
    CREATE TABLE logs (day int) PARTITION BY LIST (day) (PARTITION one VALUES IN (1), PARTITION two VALUES IN (2));

both:
  drop-table: [DROP TABLE IF EXISTS orders, "CREATE TABLE draft (id int); DROP TABLE draft"]
  drop-column: ["ALTER TABLE orders ADD a int, DROP note", ALTER TABLE orders ALTER note DROP DEFAULT]
  truncate: [TRUNCATE orders, "CREATE TABLE draft (id int); TRUNCATE draft"]
  delete-rows:
    [DELETE FROM orders, ALTER TABLE orders ADD FOREIGN KEY (user_id) REFERENCES users (id) ON DELETE CASCADE]
  update-rows: ["UPDATE orders SET note = ''", SELECT * FROM orders FOR UPDATE]
  rename-table: [ALTER TABLE orders RENAME TO sales, "CREATE TABLE a (id int); ALTER TABLE a RENAME TO b"]
  rename-column: [ALTER TABLE orders RENAME COLUMN note TO remark, ALTER TABLE orders ADD remark text]
  required-column: [ALTER TABLE orders ADD a int NOT NULL, ALTER TABLE orders ADD a int NOT NULL DEFAULT 0]
  new-unique: [CREATE UNIQUE INDEX one ON orders (note), CREATE INDEX one ON orders (note)]
  drop-constraint:
    [ALTER TABLE orders DROP CONSTRAINT sane, ALTER TABLE orders ADD CONSTRAINT small CHECK (total < 9)]
  change-default: [ALTER TABLE orders ALTER total SET DEFAULT 1, ALTER TABLE orders ADD a int DEFAULT 1]
  partial-failure:
    [
      "-- signalbox:no-transaction\nALTER TABLE orders ADD a int; ALTER TABLE orders ADD b int",
      "-- signalbox:no-transaction\nALTER TABLE orders ADD a int, ADD b int",
    ]
  nested-transaction:
    ["BEGIN; BEGIN; COMMIT", "-- signalbox:no-transaction\nBEGIN; COMMIT; BEGIN; COMMIT", text]
  unread-code: [CALL tidy(), SELECT 1]
  duplicate-column: ["CREATE TABLE a (b int, b int)", "CREATE TABLE a (b int, c int)", text]
  narrow-key: [CREATE TABLE a (id int PRIMARY KEY), CREATE TABLE a (id bigint PRIMARY KEY)]
  wide-index:
    ["CREATE INDEX wide ON orders (id, user_id, total, note)", "CREATE INDEX wide ON orders (id, total)"]

postgres:
  drop-schema: [DROP SCHEMA archive CASCADE, COMMENT ON SCHEMA archive IS 'DROP SCHEMA archive']
  drop-cascade: [DROP TYPE mood CASCADE, DROP TYPE unused]
  change-column-type:
    [ALTER TABLE orders ALTER note TYPE varchar(10), ALTER TABLE orders ALTER note TYPE varchar(30)]
  allow-null: [ALTER TABLE orders ALTER total DROP NOT NULL, ALTER TABLE orders ALTER note SET NOT NULL]
  no-lock-timeout: [SET lock_timeout = 0, SET lock_timeout = '2s']
  table-rewrite: [SELECT widen(), ALTER TABLE orders ADD a timestamptz DEFAULT now()]
  blocking-index-build:
    [CREATE INDEX ON orders (note), "-- signalbox:no-transaction\nCREATE INDEX CONCURRENTLY ON orders (note)"]
  blocking-scan:
    [
      "DO $$ BEGIN ALTER TABLE orders ALTER note SET NOT NULL; END $$",
      ALTER TABLE orders ADD CHECK (total < 9) NOT VALID,
    ]
  long-lock:
    [
      "ALTER TABLE users ADD a int; UPDATE orders SET note = ''",
      "UPDATE orders SET note = ''; ALTER TABLE users ADD a int",
    ]
  drop-index: [DROP INDEX by_user, "-- signalbox:no-transaction\nDROP INDEX CONCURRENTLY by_user"]
  detach-partition:
    [
      ALTER TABLE logs DETACH PARTITION logs_1,
      "-- signalbox:no-transaction\nALTER TABLE logs DETACH PARTITION logs_1 CONCURRENTLY",
    ]
  needs-no-transaction: ["BEGIN; VACUUM orders; COMMIT", "-- signalbox:no-transaction\nVACUUM orders", text]
  create-trigger:
    [
      CREATE TRIGGER t BEFORE INSERT ON orders FOR EACH ROW EXECUTE FUNCTION stamp(),
      "CREATE TABLE a (); CREATE TRIGGER t BEFORE INSERT ON a FOR EACH ROW EXECUTE FUNCTION stamp()",
    ]
  rename-enum-label: [ALTER TYPE mood RENAME VALUE 'glad' TO 'happy', ALTER TYPE mood ADD VALUE 'sad']
  rename-schema: [ALTER SCHEMA archive RENAME TO attic, CREATE SCHEMA attic]
  corrupting-index-build:
    [
      CREATE INDEX CONCURRENTLY ON orders (note),
      "-- signalbox:no-transaction\nCREATE INDEX CONCURRENTLY ON orders (note)",
      text,
    ]
  long-name:
    [
      CREATE TABLE a_name_that_goes_on_for_longer_than_the_sixty_three_bytes_allowed (),
      CREATE TABLE a_name_that_is_long_but_stays_within_the_sixty_three_allowed (),
    ]
  enum-position: [ALTER TYPE mood ADD VALUE 'sad', ALTER TYPE mood ADD VALUE 'sad' BEFORE 'glad']
  json-column: [ALTER TABLE orders ADD a json, ALTER TABLE orders ADD a jsonb]
  char-column: [CREATE TABLE a (b char(2)), CREATE TABLE a (b text)]
  timestamp-column: [CREATE TABLE a (b timestamp), CREATE TABLE a (b timestamp with time zone)]
  serial-column: [CREATE TABLE a (b bigserial), CREATE TABLE a (b bigint GENERATED ALWAYS AS IDENTITY)]
  unqualified-name: [CREATE TABLE a (), CREATE TABLE public.a ()]

mysql:
  drop-partition:
    [ALTER TABLE logs DROP PARTITION one, ALTER TABLE logs ADD PARTITION (PARTITION three VALUES IN (3))]
  change-column-type: [ALTER TABLE orders MODIFY note varchar(10), ALTER TABLE orders MODIFY note varchar(30)]
  table-rewrite:
    [
      "ALTER TABLE users MODIFY mood enum('sad', 'glad')",
      "ALTER TABLE users MODIFY mood enum('glad', 'sad', 'calm')",
    ]
  blocking-index-build: [CREATE FULLTEXT INDEX words ON orders (note), CREATE INDEX words ON orders (note)]
  online-rebuild: [ALTER TABLE orders MODIFY note varchar(20) NOT NULL, ALTER TABLE orders ADD a int]
  forced-lock:
    ["ALTER TABLE orders ADD INDEX (note), LOCK=EXCLUSIVE", "ALTER TABLE orders ADD INDEX (note), LOCK=NONE"]
  ignored-reference:
    [
      CREATE TABLE a (b int REFERENCES users (id)),
      "CREATE TABLE a (b int, FOREIGN KEY (b) REFERENCES users (id))",
      text,
    ]
