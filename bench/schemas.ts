import { type Address, revealUrl } from "@/lib/config/address";
import { Pool } from "@/lib/connections/pool";
import { dialects } from "@/lib/dialects/dialects";

export interface Pair {
  readonly from: Address;
  readonly to: Address;
}

/** Ten columns, three indexes and a foreign key, in SQL that both dialects take. */
function table(number: number, changed: boolean): string[] {
  const name = `t${number}`;
  const columns = [
    "id bigint not null primary key",
    "parent_id bigint",
    `name varchar(${changed ? 200 : 100}) not null`,
    "code varchar(20)",
    "quantity int not null default 0",
    "price decimal(12,2)",
    "active boolean not null default true",
    "born date",
    "note text",
    changed ? "weight int" : "legacy varchar(40)",
    `constraint ${name}_parent foreign key (parent_id) references t${Math.floor(number / 2)} (id)`,
  ];
  return [
    `create table ${name} (${columns.join(", ")})`,
    `create index ${name}_by_parent on ${name} (parent_id)`,
    `create unique index ${name}_by_code on ${name} (code)`,
    `create index ${name}_by_name on ${name} (${changed ? "name, born" : "name"})`,
  ];
}

async function createSchema(
  server: Address,
  database: string,
  statements: readonly string[],
): Promise<Address> {
  const address = { ...server, database };
  await run(server, [`create database ${database}`]);
  await run(address, statements);
  return address;
}

export async function run(address: Address, statements: readonly string[]): Promise<void> {
  const pool = new Pool(dialects[address.dialect].driver, { name: "the benchmark", address });
  await pool.pin(async (session) => {
    for (const sql of statements) await session.execute(sql);
  });
  await pool.close();
}

/** Two databases of `size` tables, of which every fifth differs in three columns and an index. */
export async function createPair(server: Address, size: number): Promise<Pair> {
  const tables = (isChanged: (number: number) => boolean) =>
    Array.from({ length: size }, (_, number) => table(number, isChanged(number))).flat();
  const [from, to] = await Promise.all([
    createSchema(
      server,
      `from_${size}`,
      tables(() => false),
    ),
    createSchema(
      server,
      `to_${size}`,
      tables((number) => number % 5 === 0),
    ),
  ]);
  return { from, to };
}

export function urlsOf({ from, to }: Pair): [from: string, to: string] {
  return [revealUrl(from), revealUrl(to)];
}
