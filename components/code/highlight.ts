import { createCssVariablesTheme, createHighlighterCore, type HighlighterCore } from "shiki/core";
import { createOnigurumaEngine } from "shiki/engine/oniguruma";
import { processWide } from "@/lib/core/process-wide";
import { type CodeLine, plainLines } from "./code-lines";

/** Longer text is shown plain: colouring it would take longer than anyone should wait for a page. */
const LONGEST = 60_000;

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
  const highlighter = await processWide("highlighter", createHighlighter);
  const lines = highlighter.codeToTokensBase(text, { lang, theme: theme.name, tokenizeMaxLineLength: 4000 });
  return lines.map((tokens) =>
    tokens.map(({ content, color }) =>
      color === theme.colors?.["editor.foreground"] ? { content } : { content, color },
    ),
  );
}
