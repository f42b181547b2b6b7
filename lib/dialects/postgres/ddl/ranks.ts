import type { Node } from "./objects";

/**
 * The order of creation where dependencies leave a choice. It also stands in for the dependencies that the
 * server does not record, such as those of a function's body. Objects are dropped in the reverse order.
 */
const KINDS = [
  "schema",
  "extension",
  "collation",
  "foreign data wrapper",
  "server",
  "text search dictionary",
  "text search configuration",
  "enum",
  "range type",
  "domain",
  "domain constraint",
  "composite type",
  "sequence",
  "function",
  "procedure",
  "aggregate",
  "operator",
  "operator family",
  "operator class",
  "cast",
  "table",
  "foreign table",
  "column",
  "default",
  "identity",
  "sequence ownership",
  "typing",
  "check",
  "primary key",
  "unique constraint",
  "exclusion constraint",
  "index",
  "link",
  "attachment",
  "rows",
  "foreign key",
  "view",
  "materialized view",
  "statistics",
  "rule",
  "trigger",
  "policy",

  "default privileges",
];

const RANKS = new Map(KINDS.map((kind, rank) => [kind, rank]));

export function rankOf({ kind }: Pick<Node, "kind">): number {
  return RANKS.get(kind) ?? KINDS.length;
}

/** A view's indexes and columns would otherwise pull it ahead of keys that its query may rely on. */
export function rankIn(node: Node, parent: Node | undefined): number {
  return parent?.form === "view" ? Math.max(rankOf(node), rankOf(parent)) : rankOf(node);
}
