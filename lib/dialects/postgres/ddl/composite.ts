import { quoteName } from "../quote";
import type { Attribute, Composite } from "./objects";
import { block, dropStatement, type Writer } from "./writer";

export const composite: Writer<Composite> = {
  describe: createComposite,
  create: (object) => [createComposite(object)],
  drop: (object) => [dropStatement(object)],

  /** A type that a column uses can only lose attributes, and gain them at its end. */
  canAlter(from, to) {
    const kept = from.attributes.filter((attribute) => has(to, attribute));
    return kept.every(({ name, type }, position) => {
      const wanted = to.attributes[position];
      return wanted?.name === name && wanted.type === type;
    });
  },

  release: (from, to) =>
    lostAttributes(from, to).map(({ name }) => ({
      sql: `ALTER TYPE ${from.sqlName} DROP ATTRIBUTE ${quoteName(name)}`,
      destroys: `attribute ${name} of all stored values of ${from.name}`,
    })),

  alter: (from, to) =>
    to.attributes
      .filter((attribute) => !has(from, attribute))
      .map((attribute) => `ALTER TYPE ${to.sqlName} ADD ATTRIBUTE ${declare(attribute)}`),
};

export function lostAttributes(from: Composite, to: Composite): Attribute[] {
  return from.attributes.filter((attribute) => !has(to, attribute));
}

function has({ attributes }: Composite, { name }: Attribute): boolean {
  return attributes.some((attribute) => attribute.name === name);
}

function declare({ name, type }: Attribute): string {
  return `${quoteName(name)} ${type}`;
}

function createComposite({ sqlName, attributes }: Composite): string {
  return `CREATE TYPE ${sqlName} AS ${block(attributes.map(declare))}`;
}
