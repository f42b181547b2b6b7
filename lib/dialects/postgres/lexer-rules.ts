import { type LexerRules, quoted } from "../lexer";

const DOLLAR_TAG = /\$(?:[A-Za-z_\x80-\uffff][\w\x80-\uffff]*)?\$/y;

export const lexerRules: LexerRules = [
  ["space", /[ \t\n\r\f\v]+/y],
  ["comment", /--[^\n\r]*/y],
  ["comment", nestedComment],
  ["text", quoted(/[eE]'/y, { backslashes: true })],
  ["unclosed", /[eE]'/y],
  ["text", quoted(/'/y, { backslashes: false })],
  ["quoted-name", quoted(/"/y, { backslashes: false })],
  ["word", /[A-Za-z_\x80-\uffff][\w$\x80-\uffff]*/y],
  ["number", /\d+(?:\.\d+)?/y],
  ["parameter", /\$\d+/y],
  ["body", dollarQuoted],
  ["unclosed", DOLLAR_TAG],
  ["unclosed", /['"]|\/\*/y],
];

function nestedComment(sql: string, start: number): number | undefined {
  if (!sql.startsWith("/*", start)) return undefined;
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  let depth = 0;
  for (let mark = marks.exec(sql); mark; mark = marks.exec(sql)) {
    depth += mark[0] === "/*" ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return undefined;
}

function dollarQuoted(sql: string, start: number): number | undefined {
  DOLLAR_TAG.lastIndex = start;
  const tag = DOLLAR_TAG.exec(sql)?.[0];
  const closing = tag ? sql.indexOf(tag, start + tag.length) : -1;
  return tag && closing >= 0 ? closing + tag.length : undefined;
}
