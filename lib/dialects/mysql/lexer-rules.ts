import { type LexerRules, quoted } from "../lexer";

export const lexerRules: LexerRules = [
  ["space", /[ \t\n\r\f\v]+/y],
  ["comment", /(?:--(?=\s|$)|#)[^\n]*/y],
  // No server has this version: mariadb-dump uses it to speak to the client.
  ["comment", /\/\*M!999999.*?\*\//y],
  // What stands in /*!50003 … */ is run, so only the marks around it are set apart.
  ["symbol", /\/\*M?!\d*(?=[\s\S]*?\*\/)|\*\/(?!\*)/y],
  ["comment", /\/\*[\s\S]*?\*\//y],
  ["text", quoted(/['"]/y, { backslashes: true })],
  ["quoted-name", quoted(/`/y, { backslashes: false })],
  ["number", /\d+(?:\.\d+)?(?![\w$\x80-\uffff])/y],
  ["word", /[\w$\x80-\uffff]+/y],
  ["parameter", /\?/y],
  ["unclosed", /['"`]|\/\*/y],
];
