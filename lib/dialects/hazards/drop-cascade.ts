import type { HazardRule } from "./rule";

/** Columns or tables can depend on these, and go with them. */
const KINDS = ["TYPE", "DOMAIN", "EXTENSION", "COLLATION", "SERVER"];

export const dropCascade: HazardRule = {
  name: "drop-cascade",
  severity: "danger",
  harm: "data",
  advice: "Leave CASCADE out, and drop each dependent object by name.",
  safeWay: {
    sql: "ALTER TABLE orders DROP COLUMN state;\nDROP TYPE state;",
    rails: "remove_column :orders, :state\ndrop_enum :state",
  },
  find(phrase) {
    if (phrase.after("DROP OWNED")) return [{ describe: () => "Drops every table that the role owns" }];
    const kind = KINDS.find((each) => phrase.after(`DROP ${each}`));
    if (!kind || phrase.words.at(-1) !== "CASCADE") return [];
    const name = phrase.from(2).without("IF EXISTS").nameAt()?.bare ?? "it";
    return [{ describe: () => `Drops every column or table that uses ${kind.toLowerCase()} ${name}` }];
  },
};
