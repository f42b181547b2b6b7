import type { HazardRule } from "../../hazards/rule";

const LONGEST = 63;

export const longName: HazardRule = {
  name: "long-name",
  severity: "warning",
  harm: "failure",
  advice: "Choose a name of up to 63 bytes.",
  safeWay: {
    sql: "CREATE INDEX by_customer ON orders (customer_id);",
    rails: 'add_index :orders, :customer_id, name: "by_customer"',
  },
  find({ words, tokens }) {
    const names =
      words[0] === "CREATE" || words[0] === "ALTER"
        ? tokens.filter(({ kind }) => kind === "word" || kind === "quoted-name")
        : [];
    const long = names.find(({ text }) => Buffer.byteLength(text.replace(/^"|"$/g, "")) > LONGEST);
    return long ? [{ describe: () => `The server cuts ${long.text} to ${LONGEST} bytes` }] : [];
  },
};
