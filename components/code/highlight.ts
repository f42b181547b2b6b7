import { createCssVariablesTheme, createHighlighterCore, type HighlighterCore } from "shiki/core";
import { createOnigurumaEngine } from "shiki/engine/oniguruma";
import { processWide } from "@/lib/core/process-wide";
import { type CodeLine, plainLines } from "./code-lines";

/** Longer text is shown plain: colouring it would take longer than anyone should wait for a page. */
const LONGEST = 60_000;

/** A plan never changes and is opened many times, and colouring is the slowest part of showing it. */
const REMEMBERED_CHARACTERS = 2_000_000;
const recent = processWide("highlighted", () => ({ lines: new Map<string, CodeLine[]>(), characters: 0 }));

const theme = createCssVariablesTheme({ name: "signalbox" });

async function createHighlighter(): Promise<HighlighterCore> {
  const [sql, ruby] = await Promise.all([import("shiki/langs/sql.mjs"), import("shiki/langs/ruby.mjs")]);
  // Ruby's grammar brings a dozen others for its heredocs. In a migration they hold SQL.
  const rubyAlone = ruby.default
    .filter(({ name }) => name === "ruby")
    .map((grammar) => ({ ...grammar, embeddedLangs: ["sql"] }));
  const engine = createOnigurumaEngine(import("shiki/wasm"));
  return createHighlighterCore({ themes: [theme], langs: [sql.default, rubyAlone], engine });
}

/** Runs on the server, so the browser loads no grammar. */
export async function highlight(text: string, lang: "sql" | "ruby"): Promise<CodeLine[]> {
  if (text.length > LONGEST) return plainLines(text);
  const key = `${lang} ${text}`;
  const lines =
    recent.lines.get(key) ?? tokenize(await processWide("highlighter", createHighlighter), text, lang);
  remember(key, lines);
  return lines;
}

function tokenize(highlighter: HighlighterCore, text: string, lang: "sql" | "ruby"): CodeLine[] {
  const plain = theme.colors?.["editor.foreground"];
  const lines = highlighter.codeToTokensBase(text, { lang, theme: theme.name, tokenizeMaxLineLength: 4000 });
  return lines.map((tokens) =>
    tokens.map(({ content, color }) => (color === plain ? { content } : { content, color })),
  );
}

function remember(key: string, lines: CodeLine[]): void {
  if (recent.lines.has(key)) return;
  if (recent.characters > REMEMBERED_CHARACTERS) {
    recent.lines.clear();
    recent.characters = 0;
  }
  recent.lines.set(key, lines);
  recent.characters += key.length;
}
