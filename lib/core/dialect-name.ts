export const DIALECT_NAMES = ["postgres", "mysql"] as const;

export type DialectName = (typeof DIALECT_NAMES)[number];
