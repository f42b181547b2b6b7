import { quoteName } from "../quote";
import {
  areBoth,
  convert,
  INTEGERS,
  mayRound,
  parseType,
  refuse,
  TEXTS,
  type Type,
  throughText,
} from "./casts";
import { lostAttributes } from "./composite";
import { type Attribute, type Column, type Composite, type Node, typeId } from "./objects";
import type { Transition } from "./transition";

export interface Conversion {
  /** None where the server's assignment cast does, which fails on a value that is too long or too large. */
  readonly using?: string;
  readonly destroys?: string;
}

/** How a column's values reach its new type. A value that would be rounded or cut makes the statement fail. */
export function conversion(from: Column, to: Column, transition: Transition): Conversion {
  const [source, target] = [typeOf(from), typeOf(to)];
  const value = quoteName(to.bareName);
  if (losesItsType(from, transition)) return fromDroppedType(from, to, transition);
  if (!source.brackets && target.brackets && !TEXTS.includes(source.bare)) {
    const element = convert(value, source, parseType(target.full.slice(0, -2))) ?? value;
    return { using: `CASE WHEN ${value} IS NOT NULL THEN ARRAY[${element}] END` };
  }
  return { using: convert(value, source, target) };
}

/** Whether the two types compare with each other, so that keys and defaults can stay in place. */
export function areAkin(from: Column, to: Column, transition: Transition): boolean {
  const [source, target] = [typeOf(from), typeOf(to)];
  if (source.brackets !== target.brackets || from.baseType || to.baseType) return false;
  if (source.bare === target.bare) return !losesItsType(from, transition);
  return [TEXTS, INTEGERS].some((family) => areBoth(family, source, target));
}

export function isInteger(column: Column): boolean {
  return INTEGERS.includes(column.baseType ?? column.type);
}

function typeOf(column: Column): Type {
  return parseType(column.baseType ?? column.type);
}

/** Whether the type beneath the column's domains goes. Its successor may well have the same name. */
function losesItsType(column: Column, { from, removed }: Transition): boolean {
  const isDropped = ({ id, keyword }: Node) => keyword === "TYPE" && removed.has(id);
  const types = from
    .dependenciesOf(column)
    .filter(({ keyword }) => keyword === "TYPE" || keyword === "DOMAIN");
  return from.reaches(types, isDropped);
}

/** Values pass as text. That of a composite has no names in it, so its attributes are put in place first. */
function fromDroppedType(column: Column, wanted: Column, transition: Transition): Conversion {
  const [source, target] = [typeOf(column), typeOf(wanted)];
  const value = quoteName(wanted.bareName);
  const [from, to] = [transition.from.get(typeId(source.bare)), transition.to.get(typeId(target.bare))];
  if (from?.form !== "composite" || to?.form !== "composite")
    return { using: throughText(value, source, target) };

  // USING takes no subquery, so it cannot reach into the elements of an array, or rebuild inner composites.
  const isReshaped = (node: Node) =>
    node.form === "composite" && !readsTheSame(node, transition.to.get(node.id));
  if (transition.from.reaches(transition.from.dependenciesOf(from), isReshaped))
    return { using: refuse(value, target) };
  if (readsTheSame(from, to)) return { using: throughText(value, source, target) };
  if (source.brackets)
    return { using: `CASE WHEN cardinality(${value}) = 0 THEN '{}' ELSE ${refuse(value, target)} END` };

  const fields = to.attributes.map((attribute) => fieldFor(attribute, from, value));
  const lost = lostAttributes(from, to).map(({ name }) => name);
  return {
    using: `CASE WHEN ${value}::text IS NOT NULL THEN ROW(${fields.join(", ")})::text::${target.full} END`,
    destroys: lost.length > 0 ? `${lost.join(", ")} in all values of ${column.name}` : undefined,
  };
}

function readsTheSame(from: Composite, to: Node | undefined): boolean {
  if (to?.form !== "composite" || from.attributes.length !== to.attributes.length) return false;
  return from.attributes.every((present, position) => {
    const wanted = to.attributes[position];
    return wanted?.name === present.name && !mayRound(attributeType(present), attributeType(wanted));
  });
}

function fieldFor(wanted: Attribute, from: Composite, value: string): string {
  const present = from.attributes.find(({ name }) => name === wanted.name);
  if (!present) return "NULL";
  const field = `(${value}).${quoteName(wanted.name)}`;
  return convert(field, attributeType(present), attributeType(wanted)) ?? field;
}

function attributeType({ type }: Attribute): Type {
  return parseType(type.replace(/ COLLATE .*/, ""));
}
