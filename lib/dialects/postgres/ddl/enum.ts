import { quoteText } from "../quote";
import type { Enum } from "./objects";
import { block, dropStatement, type Writer } from "./writer";

export const enumType: Writer<Enum> = {
  describe: createEnum,
  create: (object) => [createEnum(object)],
  drop: (object) => [dropStatement(object)],

  /** Labels can be added anywhere, but neither removed nor reordered. */
  canAlter(from, to) {
    const kept = to.labels.filter((label) => from.labels.includes(label));
    return from.labels.every((label, position) => kept[position] === label);
  },

  alter: (from, to) =>
    to.labels.flatMap((label, position) => {
      if (from.labels.includes(label)) return [];
      const next = to.labels.slice(position).find((each) => from.labels.includes(each));
      const place = next === undefined ? "" : ` BEFORE ${quoteText(next)}`;
      // These commit ahead of the rest, so they must bear being run again after the rest has failed.
      const sql = `ALTER TYPE ${to.sqlName} ADD VALUE IF NOT EXISTS ${quoteText(label)}${place}`;
      return [{ sql, outsideTransaction: true }];
    }),
};

function createEnum({ sqlName, labels }: Enum): string {
  return `CREATE TYPE ${sqlName} AS ENUM ${block(labels.map(quoteText))}`;
}
