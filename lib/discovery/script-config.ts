import { parse } from "@babel/parser";
import type { CallExpression, Node, ObjectExpression, Statement } from "@babel/types";
import { bounded, reference, soleVariable, UNKNOWN } from "./template";

/** A template, or an object of them. */
export type ScriptValue = string | { readonly [key: string]: ScriptValue | undefined };

type LookUp = (name: string) => ScriptValue;

const VARIABLE_NAME = /^[A-Z][A-Z0-9_]*$/;

/** What a JavaScript or TypeScript file exports, as far as its text shows. None of it is run. */
export function readScriptConfig(text: string): ScriptValue {
  const { body } = parse(text, {
    sourceType: "unambiguous",
    plugins: ["typescript"],
    errorRecovery: true,
  }).program;
  const known = new Map<string, ScriptValue>([["__dirname", "."]]);
  // A name in capitals that is imported, or taken out of `process.env`, is that variable.
  const lookUp: LookUp = (name) => known.get(name) ?? variableNamed(name);
  for (const { id, init } of body.flatMap(declarationsIn)) {
    if (id.type !== "Identifier") continue;
    const value = evaluate(init, lookUp);
    if (value !== UNKNOWN) known.set(id.name, value);
  }
  return evaluate(body.map(exportedBy).findLast(Boolean), lookUp);
}

export function textAt(value: ScriptValue | undefined, ...keys: string[]): string | undefined {
  const [key, ...rest] = keys;
  if (key === undefined) return typeof value === "string" ? value : undefined;
  if (typeof value === "object") return textAt(value[key], ...rest);
  return value === undefined ? undefined : UNKNOWN;
}

function declarationsIn(statement: Statement) {
  const inner = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
  return inner?.type === "VariableDeclaration" ? inner.declarations : [];
}

function exportedBy(statement: Statement): Node | undefined {
  if (statement.type === "ExportDefaultDeclaration") return statement.declaration;
  if (statement.type !== "ExpressionStatement" || statement.expression.type !== "AssignmentExpression")
    return undefined;
  const { left, right } = statement.expression;
  return nameOf(left) === "exports" ? right : undefined;
}

function evaluate(node: Node | null | undefined, lookUp: LookUp): ScriptValue {
  const text = (inner: Node | undefined) => textAt(evaluate(inner, lookUp)) ?? UNKNOWN;
  switch (node?.type) {
    case "StringLiteral":
    case "NumericLiteral":
    case "BooleanLiteral":
      return String(node.value);
    case "TemplateLiteral":
      return bounded(
        node.quasis
          .map(({ value, tail }, at) => value.cooked + (tail ? "" : text(node.expressions[at])))
          .join(""),
      );
    case "BinaryExpression":
      return node.operator === "+" ? bounded(text(node.left) + text(node.right)) : UNKNOWN;
    case "LogicalExpression":
      return node.operator === "&&" ? UNKNOWN : either(text(node.left), text(node.right));
    case "Identifier":
      return lookUp(node.name);
    case "MemberExpression":
    case "OptionalMemberExpression":
      return memberOf(evaluate(node.object, lookUp), nameOf(node));
    case "ObjectExpression":
      return objectOf(node, lookUp);
    case "CallExpression":
      return resultOf(node, lookUp);
    case "TSAsExpression":
    case "TSSatisfiesExpression":
    case "TSNonNullExpression":
    case "TSTypeAssertion":
      return evaluate(node.expression, lookUp);
    default:
      return UNKNOWN;
  }
}

function variableNamed(name: string): string {
  return VARIABLE_NAME.test(name) ? reference(name) : UNKNOWN;
}

function either(first: string, second: string): string {
  const variable = soleVariable(first);
  return variable ? reference(variable, second) : first;
}

/** The last name in `a.b.c` or `a["c"]`. */
function nameOf(node: Node): string {
  if (node.type === "Identifier") return node.name;
  if (node.type === "StringLiteral") return node.value;
  if (node.type !== "MemberExpression" && node.type !== "OptionalMemberExpression") return "";
  return node.computed && node.property.type !== "StringLiteral" ? "" : nameOf(node.property);
}

/** Projects wrap `process.env` under many names, so the member's own name decides. */
function memberOf(owner: ScriptValue, name: string): ScriptValue {
  if (typeof owner === "object" && Object.hasOwn(owner, name)) return owner[name] ?? UNKNOWN;
  return name === "dirname" ? "." : variableNamed(name);
}

function objectOf({ properties }: ObjectExpression, lookUp: LookUp): ScriptValue {
  const entries = properties.flatMap((property): [string, ScriptValue | undefined][] => {
    if (property.type === "ObjectProperty") return [[nameOf(property.key), evaluate(property.value, lookUp)]];
    const spread = property.type === "SpreadElement" ? evaluate(property.argument, lookUp) : UNKNOWN;
    return typeof spread === "object" ? Object.entries(spread) : [];
  });
  return Object.fromEntries(entries);
}

function resultOf(call: CallExpression, lookUp: LookUp): ScriptValue {
  const name = nameOf(call.callee);
  const values = call.arguments.map((argument) => evaluate(argument, lookUp));
  const [first = UNKNOWN] = values;
  if (/^(?:defineConfig|String|Number|parseInt|encodeURIComponent)$/.test(name)) return first;
  if (/^(?:join|resolve)$/.test(name))
    return bounded(values.map((value) => textAt(value) ?? UNKNOWN).join("/"));
  if (/^(?:cwd|dirname)$/.test(name)) return ".";
  return /env|^get$/i.test(name) && typeof first === "string" ? variableNamed(first) : UNKNOWN;
}
