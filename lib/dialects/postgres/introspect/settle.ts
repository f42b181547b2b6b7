import { failure } from "@/lib/core/errors";
import { tokenAt } from "../../lexer";
import { lexerRules } from "../lexer-rules";
import { withoutImpliedNames } from "./implied-names";

/** Tokens, and the groups that parentheses and brackets make of them. A group includes its two marks. */
type Piece = string | Piece[];

const MAY_CHANGE = /\]\)::|\(\(\(.* (AND|OR) /s;

/**
 * SQL in a form that a dump and a load leave as it is. Three things come back differently from their first
 * printing: the array that IN makes of a varchar list, the AND that BETWEEN stands for, and an unnamed constant.
 */
export function settle(sql: string | null): string {
  // The functions that print definitions look past the transaction's snapshot, and find nothing after a DROP.
  if (sql === null) {
    throw failure("schema_changed", "The schema changed while it was being read.", "Try again.");
  }
  const settled = MAY_CHANGE.test(sql) ? print(rewrite(parse(sql))) : sql;
  return settled.includes(" AS ") ? withoutImpliedNames(settled) : settled;
}

/** The same for SQL that the server prints with as few parentheses as it can, as it does statistics. */
export function settleTerse(sql: string | null): string {
  const settled = settle(sql);
  return settled.includes("]::") ? print(rewriteTerse(parse(settled))) : settled;
}

/** `ARRAY[a, b]::text[]` becomes `ARRAY[a::text, b::text]`. */
function rewriteTerse(group: Piece[]): Piece[] {
  const pieces = group.map((piece) => (typeof piece === "string" ? piece : rewriteTerse(piece)));
  for (let at = 1; at < pieces.length; at++) {
    const list = pieces[at];
    const { type, end } = arrayCastAfter(pieces, at);
    if (pieces[at - 1] !== "ARRAY" || !type || !Array.isArray(list)) continue;
    if (list.length === 2 || list[1] === "ARRAY") continue;
    const casts = elementsOf(list).map((element) => `${element}::${type}`);
    pieces.splice(at, end - at + 1, `[${casts.join(", ")}]`);
  }
  return pieces;
}

function parse(sql: string): Piece[] {
  const outermost: Piece[] = [];
  const open = [outermost];
  for (let at = 0; at < sql.length; ) {
    const { text } = tokenAt(sql, at, lexerRules);
    at += text.length;
    if (text === "(" || text === "[") {
      const group: Piece[] = [];
      open.at(-1)?.push(group);
      open.push(group);
    }
    open.at(-1)?.push(text);
    if ((text === ")" || text === "]") && open.length > 1) open.pop();
  }
  return outermost;
}

function print(piece: Piece): string {
  return typeof piece === "string" ? piece : piece.map(print).join("");
}

function rewrite(group: Piece[]): Piece[] {
  const pieces = group.map((piece) => (typeof piece === "string" ? piece : rewrite(piece)));
  for (let at = 0; at < pieces.length; at++) castElements(pieces, at);
  return flattenFirstOperand(pieces);
}

/** `(ARRAY[a, b])::text[]` becomes `ARRAY[(a)::text, (b)::text]`. */
function castElements(pieces: Piece[], at: number): void {
  const operand = pieces[at];
  if (!Array.isArray(operand) || operand.length !== 4 || operand[1] !== "ARRAY") return;
  const list = operand[2];
  const { type, end } = arrayCastAfter(pieces, at);
  if (!type || !Array.isArray(list) || list[1] === "ARRAY") return;

  const casts = elementsOf(list).map((element) => `(${element})::${type}`);
  pieces.splice(at, end - at + 1, `ARRAY[${casts.join(", ")}]`);
}

function arrayCastAfter(pieces: Piece[], at: number): { type?: string; end: number } {
  const end = pieces.findIndex((piece, position) => position > at && Array.isArray(piece));
  const [, type] = /^::([a-z][a-z ]*)\[\]$/.exec(print(pieces.slice(at + 1, end + 1))) ?? [];
  return { type, end };
}

function elementsOf(list: Piece[]): string[] {
  const marked = list.slice(1, -1).map((piece) => (piece === "," ? "\0" : print(piece)));
  const elements = marked.join("").split("\0");
  return elements.map((element) => element.trim());
}

/** `((a AND b) AND c)` becomes `(a AND b AND c)`. The parser does this on the left only. */
function flattenFirstOperand(pieces: Piece[]): Piece[] {
  const [opening, first, ...rest] = pieces;
  const operator = operatorOf(pieces);
  if (opening !== "(" || !operator || !Array.isArray(first) || rest[1] !== operator) return pieces;
  return operatorOf(first) === operator ? [opening, ...first.slice(1, -1), ...rest] : pieces;
}

function operatorOf(pieces: readonly Piece[]): Piece | undefined {
  return pieces.find((piece) => piece === "AND" || piece === "OR");
}
