import { COLUMNS, perColumn, perTable, tablesOf } from "./random-schemas";

const MOSTLY = [true, true, true, false];
const SOME_COLUMN = [undefined, ...COLUMNS];

export const choices = {
  id: ["int", "bigint", "int unsigned"],
  body: ["1", "0 + 1"],
  ...perTable({
    exists: MOSTLY,
    counts: ["", "auto_increment"],
    options: [
      "charset latin1",
      "charset utf8mb4",
      "collate utf8mb4_bin comment 'one'",
      "row_format = compact",
    ],
    reversed: [true, false],
    refersBack: [undefined, "", "on delete cascade"],
    keyIndex: [undefined, "(up)", "(up, id)"],
    index: SOME_COLUMN,
    unique: ["", "unique"],
    view: SOME_COLUMN,
    trigger: SOME_COLUMN,
    computed: [undefined, "virtual", "stored"],
    partitions: [0, 0, 2, 3],
  }),
  ...perColumn({
    exists: MOSTLY,
    type: [
      "int",
      "bigint",
      "decimal(8,0)",
      "varchar(9)",
      "char(3) charset ascii",
      "enum('1', '2')",
      "enum('1')",
    ],
    extra: ["", "default '1'", "not null default '1'", "comment 'it''s'"],
  }),
};

export function render(design) {
  const tables = tablesOf(design);
  // A partitioned table can be neither end of a foreign key.
  const whole = tables.filter(({ pick }) => pick("partitions") === 0);
  return [
    `create function unit(n bigint) returns int deterministic return ${design.body}`,
    ...tables.flatMap((table) => [tableOf(table, design.id), ...dependantsOf(table)]),
    ...whole.flatMap((table, position) => foreignKeyOf(table, whole[position - 1])),
  ].join(";\n");
}

function tableOf({ name, columns, pick }, idType) {
  const declared = columns.map((column) => `${column} ${pick(`${column}.type`)} ${pick(`${column}.extra`)}`);
  const clauses = [
    `id ${idType} not null ${pick("counts")} primary key`,
    ...(pick("reversed") ? declared.toReversed() : declared),
    `up ${idType}, base int`,
    ...(pick("computed") ? [`twice bigint as (base * 2) ${pick("computed")}`] : []),
    ...(pick("keyIndex") ? [`key by_up ${pick("keyIndex")}`] : []),
  ];
  const partitioning =
    pick("partitions") > 0 ? `partition by hash (id) partitions ${pick("partitions")}` : "";
  return `create table ${name} (${clauses}) ${pick("options")} ${partitioning}`;
}

function dependantsOf({ name, columns, pick }) {
  const over = (key, statements) => (columns.includes(pick(key)) ? statements(pick(key)) : []);
  return [
    ...over("index", (column) => [`create ${pick("unique")} index chosen on ${name} (${column}, id)`]),
    ...over("view", (column) => [
      `create view ${name}_view as select id, ${column} as shown, unit(id) as n from ${name}`,
      `create view ${name}_outer as select shown from ${name}_view`,
    ]),
    ...over("trigger", (column) => [
      `create trigger ${name}_seen before update on ${name} for each row set new.${column} = old.${column}`,
    ]),
  ];
}

function foreignKeyOf({ name, pick }, previous) {
  if (pick("refersBack") === undefined) return [];
  const target = `${previous?.name ?? name} (id) ${pick("refersBack")}`;
  return [`alter table ${name} add constraint ${name}_up foreign key (up) references ${target}`];
}
