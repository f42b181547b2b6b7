import { groupBy } from "@/lib/core/group-by";
import { quoteEscaped, quoteName } from "../quote";
import type { Catalog } from "./catalog";

/** A clause of CREATE TABLE, put together from MySQL's information_schema. */
export interface Clause {
  readonly table: string;
  /** Its first words, up to and including its name. */
  readonly start: string;
  /** None where information_schema cannot be trusted with it. */
  readonly sql?: string;
}

// Some versions of MySQL 8 declare these as blobs.
const COLUMNS = `
  SELECT table_name AS \`table\`,
         column_name AS name,
         CAST(column_type AS CHAR) AS type,
         collation_name AS collation,
         is_nullable AS nullable,
         CAST(column_default AS CHAR) AS initial,
         extra AS extra,
         CAST(column_comment AS CHAR) AS comment
  FROM information_schema.columns
  WHERE table_schema = DATABASE()
  ORDER BY ordinal_position`;

const INDEXES = `
  SELECT table_name AS \`table\`,
         index_name AS name,
         non_unique AS repeats,
         index_type AS type,
         column_name AS \`column\`,
         sub_part AS length,
         collation AS direction,
         /*!80000 is_visible AS visible, */
         index_comment AS comment
  FROM information_schema.statistics
  WHERE table_schema = DATABASE()
  ORDER BY seq_in_index`;

const KEY_COLUMNS = `
  SELECT table_name AS \`table\`,
         constraint_name AS name,
         column_name AS \`column\`,
         referenced_table_schema AS targetDatabase,
         referenced_table_name AS target,
         referenced_column_name AS targetColumn
  FROM information_schema.key_column_usage
  WHERE table_schema = DATABASE() AND referenced_table_name IS NOT NULL
  ORDER BY ordinal_position`;

const KEY_RULES = `
  SELECT constraint_name AS name, delete_rule AS onDelete, update_rule AS onUpdate
  FROM information_schema.referential_constraints
  WHERE constraint_schema = DATABASE()`;

interface Listed {
  readonly table: string;
  readonly name: string;
}

interface ColumnRow extends Listed {
  readonly type: string;
  readonly collation: string | null;
  readonly nullable: "YES" | "NO";
  readonly initial: string | null;
  readonly extra: string;
  readonly comment: string;
}

interface IndexRow extends Listed {
  readonly repeats: number | string;
  readonly type: string;
  /** Null for an expression. */
  readonly column: string | null;
  readonly length: number | string | null;
  readonly direction: string | null;
  readonly visible?: "YES" | "NO";
  readonly comment: string;
}

type KeyRow = Listed & Readonly<Record<"column" | "targetDatabase" | "target" | "targetColumn", string>>;
type RuleRow = Readonly<Record<"name" | "onDelete" | "onUpdate", string>>;

const SPATIAL = /geom|point|linestring|polygon/;

export async function readColumnClauses({ session }: Catalog): Promise<Clause[]> {
  const rows = await session.query<ColumnRow>(COLUMNS);
  return rows.map((row) => ({ table: row.table, start: `${quoteName(row.name)} `, sql: columnSql(row) }));
}

function columnSql({
  name,
  type,
  collation,
  nullable,
  initial,
  extra,
  comment,
}: ColumnRow): string | undefined {
  const [family = ""] = type.split("(");
  const isNow = /^(timestamp|datetime)$/.test(family) && /^CURRENT_TIMESTAMP(\(\d\))?$/.test(initial ?? "");
  const isExpression = extra.includes("GENERATED") && !isNow;
  if (isExpression || SPATIAL.test(family) || (family.endsWith("binary") && initial !== null))
    return undefined;

  const value = isNow || family === "bit" ? initial : quoteEscaped(initial ?? "");
  const [onUpdate] = /(?<=on update )\S+/i.exec(extra) ?? [];
  return words(
    `${quoteName(name)} ${type}`,
    collation && `COLLATE ${collation}`,
    nullable === "YES" ? "NULL" : "NOT NULL",
    initial !== null && `DEFAULT ${value}`,
    onUpdate && `ON UPDATE ${onUpdate}`,
    extra.includes("auto_increment") && "AUTO_INCREMENT",
    extra.includes("INVISIBLE") && "INVISIBLE",
    comment && `COMMENT ${quoteEscaped(comment)}`,
  );
}

export async function readIndexClauses({ session }: Catalog): Promise<Clause[]> {
  return groups(await session.query<IndexRow>(INDEXES)).map(([index, rows]) => {
    const { table, type, comment, visible } = index;
    const start = indexStart(index);
    if (type === "FULLTEXT" || rows.some(({ column }) => column === null)) return { table, start };

    const parts = rows.map(({ column, length, direction }) => {
      const prefix = length && type !== "SPATIAL" ? `(${length})` : "";
      return words(quoteName(column ?? "") + prefix, direction === "D" && "DESC");
    });
    const sql = words(
      `${start}(${parts.join(",")})`,
      type === "HASH" && "USING HASH",
      comment && `COMMENT ${quoteEscaped(comment)}`,
      visible === "NO" && "INVISIBLE",
    );
    return { table, start, sql };
  });
}

function indexStart({ name, type, repeats }: IndexRow): string {
  if (name === "PRIMARY") return "PRIMARY KEY ";
  const isSpecial = type === "FULLTEXT" || type === "SPATIAL";
  return `${words(isSpecial && type, Number(repeats) === 0 && "UNIQUE", "KEY", quoteName(name))} `;
}

export async function readForeignKeyClauses({ session, database }: Catalog): Promise<Clause[]> {
  const rules = new Map((await session.query<RuleRow>(KEY_RULES)).map((row) => [row.name, row]));
  return groups(await session.query<KeyRow>(KEY_COLUMNS)).map(([key, rows]) => {
    const list = (field: "column" | "targetColumn") => rows.map((row) => quoteName(row[field])).join(", ");
    const qualifier = key.targetDatabase === database ? "" : `${quoteName(key.targetDatabase)}.`;
    const start = `CONSTRAINT ${quoteName(key.name)} FOREIGN KEY `;
    const sql = words(
      `${start}(${list("column")}) REFERENCES ${qualifier}${quoteName(key.target)} (${list("targetColumn")})`,
      action("DELETE", rules.get(key.name)?.onDelete),
      action("UPDATE", rules.get(key.name)?.onUpdate),
    );
    return { table: key.table, start, sql };
  });
}

/** To InnoDB, RESTRICT and NO ACTION are the same, and versions differ in which they report. */
function action(event: string, rule = "RESTRICT"): string | undefined {
  return rule === "RESTRICT" || rule === "NO ACTION" ? undefined : `ON ${event} ${rule}`;
}

/** The rows of each index or key, after the first of them. */
function groups<Row extends Listed>(rows: readonly Row[]): [first: Row, all: Row[]][] {
  const byName = groupBy(rows, ({ table, name }) => [`${table}\0${name}`]);
  return [...byName.values()].flatMap((all) => (all[0] ? [[all[0], all]] : []));
}

function words(...parts: readonly (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join(" ");
}
