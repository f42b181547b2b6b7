const NAME = String.raw`(?:"(?:[^"]|"")*"|[a-z_][\w$]*)`;
const TYPE = String.raw`(?:${NAME}\.)?(?<type>${NAME}(?: [a-z]+)*)(?:\[\])?`;
const CONSTANT = String.raw`(?<constant>(?:'(?:[^']|'')*'|\bNULL)::${TYPE}) AS (?<alias>${NAME})`;
const OTHER_QUOTED = String.raw`'[^']*'|"[^"]*"|(?<tag>\$\w*\$)[\s\S]*?\k<tag>`;
const PIECE = new RegExp(`${CONSTANT}|${OTHER_QUOTED}`, "g");

/** The catalog's names for the types that the server prints in the standard's words. */
const CATALOG_NAMES: Readonly<Record<string, string>> = {
  bigint: "int8",
  "bit varying": "varbit",
  boolean: "bool",
  "character varying": "varchar",
  "double precision": "float8",
  integer: "int4",
  real: "float4",
  smallint: "int2",
  "time with time zone": "timetz",
  "time without time zone": "time",
  "timestamp with time zone": "timestamptz",
  "timestamp without time zone": "timestamp",
};

/**
 * Drops the alias of `NULL::integer AS int4`. The parser names such a column after its type in any case,
 * and so adds this to a constant that was printed with no name.
 */
export function withoutImpliedNames(sql: string): string {
  return sql.replace(PIECE, (piece, ...rest) => {
    const { constant, type = "", alias = "" }: Record<string, string | undefined> = rest.at(-1);
    const isImplied = [type, `"${CATALOG_NAMES[type] ?? type}"`, CATALOG_NAMES[type]].includes(alias);
    return constant && isImplied ? constant : piece;
  });
}
