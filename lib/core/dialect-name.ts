export const DIALECT_NAMES = ["postgres", "mysql"] as const;

export type DialectName = (typeof DIALECT_NAMES)[number];

export type ForEachDialect<Value> = Readonly<Record<DialectName, Value>>;

/** Whether a database is divided into schemas. */
export const HAS_SCHEMAS: ForEachDialect<boolean> = { postgres: true, mysql: false };
