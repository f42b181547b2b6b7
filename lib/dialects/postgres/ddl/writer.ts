import type { SchemaStatement } from "@/lib/schema/change";
import type { Node } from "./objects";
import type { Transition } from "./transition";

export type Sql = string | SchemaStatement;

/** The DDL of one form of object. Comments, owners, privileges and settings are written for all alike. */
export interface Writer<Item extends Node> {
  /** The object on its own, for people and for comparison. */
  describe(object: Item): string;
  /** `inline` holds the parts that the same statement must create. */
  create(object: Item, transition: Transition, inline: readonly Node[]): Sql[];
  drop(object: Item, transition: Transition): Sql[];
  /** If not, it is dropped and made again. */
  canAlter(from: Item, to: Item): boolean;
  /** What must be given up before any object is dropped. */
  release?(from: Item, to: Item, transition: Transition): Sql[];
  alter?(from: Item, to: Item, transition: Transition): Sql[];
}

export function dropStatement({ keyword, sqlName }: Node): string {
  return `DROP ${keyword} ${sqlName}`;
}

/** The clauses that are present, with a space between them. */
export function clauses(...parts: readonly (string | false | undefined)[]): string {
  let sql = "";
  for (const part of parts) if (part) sql = sql ? `${sql} ${part}` : part;
  return sql;
}

/** Lines of PL/pgSQL as a statement, quoted with a tag that they do not hold. */
export function doBlock(lines: readonly string[]): string {
  const body = lines.join("\n");
  let tag = "$do$";
  while (body.includes(tag)) tag = `$do_${tag.slice(3)}`;
  return `DO ${tag}\n${body}\n${tag}`;
}

/** A list in parentheses, an item a line. */
export function block(items: readonly string[]): string {
  return items.length === 0 ? "()" : `(\n  ${items.join(",\n  ")}\n)`;
}

export function withOptions(options: readonly string[]): string | undefined {
  return options.length === 0 ? undefined : `WITH (${options.join(", ")})`;
}

/** A wrapper may refuse a table or a server that lacks an option, even between two statements. */
export function foreignOptionsOf({ settings = [] }: Node): string | undefined {
  const options = settings.flatMap(({ initial }) => initial ?? []);
  return options.length === 0 ? undefined : `OPTIONS (${options.join(", ")})`;
}

/** The SET and RESET clauses that turn one list of `name=value` into another. */
export function optionChanges(from: readonly string[], to: readonly string[]): string[] {
  const nameOf = (option: string) => option.slice(0, option.indexOf("="));
  const reset = from.map(nameOf).filter((name) => !to.some((option) => nameOf(option) === name));
  const set = to.filter((option) => !from.includes(option));
  return [
    ...(reset.length > 0 ? [`RESET (${reset.join(", ")})`] : []),
    ...(set.length > 0 ? [`SET (${set.join(", ")})`] : []),
  ];
}
