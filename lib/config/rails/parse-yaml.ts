import {
  type Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  type Scalar,
} from "yaml";
import { usageError } from "@/lib/core/errors";
import { noteOnLine } from "@/lib/core/excerpt";
import { oneLine } from "@/lib/core/words";
import { requireShallowYaml } from "../yaml-nesting";
import { isMap as isSettings, type Settings } from "./rails-file";

/** As Ruby's Psych reads it, which departs from the standard in its merge keys and its booleans. */
export function parseYaml(text: string, shownAs: string): Settings {
  requireShallowYaml(text, shownAs);
  const lineCounter = new LineCounter();
  // Without prettyErrors, a syntax error does not quote its line, which may hold a password.
  const options = { lineCounter, schema: "failsafe", uniqueKeys: false, prettyErrors: false };
  const document = parseDocument(text, options);
  const invalid = (offset: number, message: string) => {
    const { line } = lineCounter.linePos(offset);
    return usageError("config_invalid", `${shownAs}:${line}: ${oneLine(message)}${noteOnLine(text, line)}`);
  };

  const [error] = document.errors;
  // Some messages end with the text that was not understood.
  if (error) throw invalid(error.pos[0], error.message.replace(/: .*/s, ""));
  const data = dataOf(document.contents, { document, invalid, seen: new Map() }) ?? {};
  if (isSettings(data)) return data;
  throw invalid(0, "It must be a map of environments.");
}

interface Reading {
  readonly document: Document;
  /** An alias gives the very same value, so that nested aliases cannot multiply. */
  readonly seen: Map<unknown, unknown>;
  invalid(offset: number, message: string): Error;
}

function dataOf(node: unknown, reading: Reading): unknown {
  const { document, seen } = reading;
  if (isScalar(node)) return scalarOf(node);
  if (isAlias(node)) {
    const anchored = node.resolve(document);
    if (!anchored) throw reading.invalid(node.range?.[0] ?? 0, "This alias has no anchor.");
    return isScalar(anchored) ? scalarOf(anchored) : seen.get(anchored);
  }
  if (isSeq(node)) {
    seen.set(
      node,
      node.items.map((item) => dataOf(item, reading)),
    );
  } else if (isMap(node)) {
    const pairs = node.items.map(({ key, value }) => [dataOf(key, reading), dataOf(value, reading)] as const);
    seen.set(node, Object.fromEntries(pairs.flatMap(([key, value]) => expandMerge(String(key), value))));
  }
  return seen.get(node) ?? null;
}

/** In Psych, what is merged in replaces the keys above it. */
function expandMerge(key: string, value: unknown): [string, unknown][] {
  if (key !== "<<") return [[key.replace(/^:/, ""), value]];
  return [value].flat().reverse().filter(isSettings).flatMap(Object.entries);
}

function scalarOf({ value, type, tag }: Scalar): unknown {
  const text = String(value ?? "");
  if (type !== "PLAIN" || tag) return text;
  if (/^(?:~|null|)$/i.test(text)) return null;
  if (/^(?:true|yes|on)$/i.test(text)) return true;
  if (/^(?:false|no|off)$/i.test(text)) return false;
  const isWhole = /^(?:0|-?[1-9](?:_?\d){0,14})$/.test(text);
  return isWhole ? Number(text.replaceAll("_", "")) : text;
}
