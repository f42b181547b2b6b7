import type { Graph } from "@/lib/schema/graph";
import { quoteName } from "../quote";
import { convert, readText, refuse } from "./casts";
import { lostAttributes } from "./composite";
import { type Attribute, type Column, type Composite, type Node, typeId } from "./objects";
import type { Transition } from "./transition";
import { areBoth, INTEGERS, isLossless, parseType, TEXTS, type Type } from "./value-types";

export interface Conversion {
  /** None where the server's assignment cast does, which fails on a value that is too long or too large. */
  readonly using?: string;
  readonly destroys?: string;
}

/** The types at the two ends of a conversion, each beneath its domains. */
interface Ends {
  readonly source: Type;
  readonly target: Type;
  /** The source type is dropped. Its successor may well have the same name. */
  readonly isReplaced: boolean;
}

/** How a column's values reach its new type. A value that would be rounded or cut makes the statement fail. */
export function conversion(from: Column, to: Column, transition: Transition): Conversion {
  const ends = { source: typeOf(from), target: typeOf(to), isReplaced: losesItsType(from, transition) };
  const lost = lostFields(ends, transition);
  return {
    using: convertValue(quoteName(to.bareName), ends, transition),
    destroys: lost.length > 0 ? `${lost.join(", ")} in all values of ${from.name}` : undefined,
  };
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

/** Whether the type beneath the column's domains goes. */
function losesItsType(column: Column, { from, removed }: Transition): boolean {
  const isDropped = ({ id, keyword }: Node) => keyword === "TYPE" && removed.has(id);
  const types = from
    .dependenciesOf(column)
    .filter(({ keyword }) => keyword === "TYPE" || keyword === "DOMAIN");
  return from.reaches(types, isDropped);
}

function convertValue(value: string, ends: Ends, transition: Transition): string | undefined {
  const { source, target, isReplaced } = ends;
  if (!isReplaced && isLossless(source, target)) return undefined;
  if (!source.brackets && target.brackets && !TEXTS.includes(source.bare)) {
    const single = { ...ends, target: parseType(target.full.slice(0, -2)) };
    return `CASE WHEN ${value} IS NOT NULL THEN ARRAY[${convertValue(value, single, transition) ?? value}] END`;
  }
  const composites = compositesAt(ends, transition);
  if (composites) return convertComposite(value, composites, ends, transition);
  if (isEnum(target, transition.to)) return `${value}::text::${target.full}`;
  if (!isReplaced) return convert(value, source, target);
  return convert(`${value}::text`, parseType("text"), target) ?? `${value}::text`;
}

function isEnum({ bare }: Type, graph: Graph<Node>): boolean {
  return graph.get(typeId(bare))?.form === "enum";
}

type Composites = readonly [from: Composite, to: Composite];

function compositesAt({ source, target }: Ends, transition: Transition): Composites | undefined {
  const [from, to] = [transition.from.get(typeId(source.bare)), transition.to.get(typeId(target.bare))];
  return from?.form === "composite" && to?.form === "composite" ? [from, to] : undefined;
}

/** Values pass as text. That of a composite has no names in it, so its attributes are put in place first. */
function convertComposite(value: string, [from, to]: Composites, ends: Ends, transition: Transition): string {
  const { source, target } = ends;
  if (linesUp(ends, transition, (each) => keepsValues(each, transition))) {
    return `${value}::text::${target.full}`;
  }
  if (source.brackets) {
    // USING takes no subquery, so it cannot reach into the elements of an array.
    if (linesUp(ends, transition, () => true)) return readText(`${value}::text`, target);
    return `CASE WHEN cardinality(${value}) = 0 THEN '{}' ELSE ${refuse(value, target)} END`;
  }
  const fields = to.attributes.map((wanted) => {
    const present = from.attributes.find(({ name }) => name === wanted.name);
    if (!present) return "NULL";
    const field = `(${value}).${quoteName(wanted.name)}`;
    return convertValue(field, endsOf(present, wanted, transition), transition) ?? field;
  });
  return `CASE WHEN ${value}::text IS NOT NULL THEN ROW(${fields.join(", ")})::text::${target.full} END`;
}

/** Whether the attributes have the same names and order at every depth, and the innermost pass the test. */
function linesUp(ends: Ends, transition: Transition, test: (innermost: Ends) => boolean): boolean {
  const composites = compositesAt(ends, transition);
  if (!composites) return test(ends);
  const [from, to] = composites;
  if (from.attributes.length !== to.attributes.length) return false;
  return from.attributes.every((present, position) => {
    const wanted = to.attributes[position];
    return wanted?.name === present.name && linesUp(endsOf(present, wanted, transition), transition, test);
  });
}

function keepsValues({ source, target, isReplaced }: Ends, { to }: Transition): boolean {
  return isEnum(target, to) || (!isReplaced && isLossless(source, target));
}

/** The attributes, at any depth, that the new type has no place for. */
function lostFields(ends: Ends, transition: Transition): string[] {
  const composites = compositesAt(ends, transition);
  const isSameType = !ends.isReplaced && ends.source.bare === ends.target.bare;
  if (!composites || isSameType || ends.source.brackets) return [];
  const [from, to] = composites;
  const inner = from.attributes.flatMap((present) => {
    const wanted = to.attributes.find(({ name }) => name === present.name);
    const lost = wanted ? lostFields(endsOf(present, wanted, transition), transition) : [];
    return lost.map((name) => `${present.name}.${name}`);
  });
  return [...lostAttributes(from, to).map(({ name }) => name), ...inner];
}

function endsOf(present: Attribute, wanted: Attribute, { from, to, removed }: Transition): Ends {
  const source = beneathDomains(present.type, from);
  return { source, target: beneathDomains(wanted.type, to), isReplaced: removed.has(typeId(source.bare)) };
}

function beneathDomains(declared: string, graph: Graph<Node>): Type {
  const type = parseType(declared.replace(/ COLLATE .*/, ""));
  const domain = graph.get(typeId(type.bare));
  return domain?.form === "domain" ? beneathDomains(domain.type + type.brackets, graph) : type;
}
