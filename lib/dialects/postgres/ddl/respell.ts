import type { PostgresObject } from "./objects";

const NAME = String.raw`(?:"(?:[^"]|"")*"|[a-z_][\w$]*)`;
const OPERATOR = "[-+*/<>=~!@#%^&|`?]+";
const LITERAL = String.raw`'(?:[^']|'')*'(?!::reg)|(?<tag>\$\w*\$)[\s\S]*?\k<tag>`;
const PATH = new RegExp(`(?<![\\w$])${NAME}(?:\\.(?:${NAME}|${OPERATOR}))*`, "y");
const PIECE = new RegExp(`(?<reference>'(?:[^']|'')*'(?=::reg))|${LITERAL}|(?<path>${PATH.source})`, "g");

/** Gives the new form of a name, with all its qualifiers, or nothing to leave it be. */
export type Respell = (path: string, before: string, after: string) => string | undefined;

/** Fields that hold no SQL. */
const VERBATIM = new Set(
  "name bareName kind form keyword comment definition owner labels members columns column schema version key role".split(
    " ",
  ),
);

/** The SQL with its names respelled. Literals are left alone, but for those that name an object. */
export function respell(sql: string, change: Respell): string {
  let [result, copied] = ["", 0];
  for (const { 0: text, index, groups = {} } of sql.matchAll(PIECE)) {
    const end = index + text.length;
    const inner = groups.reference && `'${respell(text.slice(1, -1), change)}'`;
    const changed = groups.path
      ? change(text, sql.slice(Math.max(0, index - 12), index), sql.charAt(end))
      : inner;
    result += sql.slice(copied, index) + (changed ?? text);
    copied = end;
  }
  return result + sql.slice(copied);
}

/** The object with the names in all its SQL and all its ids respelled. Its definition is then out of date. */
export function respellObject(object: PostgresObject, change: Respell): PostgresObject {
  function visit(value: unknown): unknown {
    if (typeof value === "string") return respell(value, change);
    if (Array.isArray(value)) return value.map(visit);
    if (value === null || typeof value !== "object") return value;
    const entries = Object.entries(value).map(([key, field]) => [
      key,
      VERBATIM.has(key) ? field : visit(field),
    ]);
    return Object.fromEntries(entries);
  }
  return visit(object) as PostgresObject;
}

/** A path that starts with `from`, made to start with `to`. */
export function withPrefix(path: string, from: string, to: string): string | undefined {
  return path === from || path.startsWith(`${from}.`) ? to + path.slice(from.length) : undefined;
}
