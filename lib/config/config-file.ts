import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import type { z } from "zod";
import { closest } from "@/lib/core/closest";
import { messageOf, SignalboxError } from "@/lib/core/errors";
import { noteOnLine } from "@/lib/core/excerpt";
import { LIMITS } from "@/lib/core/limits";
import { readTextFile } from "@/lib/core/text-file";
import { countOf, oneLine } from "@/lib/core/words";
import { type Config, configShape, KNOWN_KEYS } from "./config-shape";
import { CONFIG_FILE } from "./project";
import { requireShallowYaml } from "./yaml-nesting";

/** The keys that lead to a value. */
export type Path = readonly PropertyKey[];

export interface Finding {
  readonly path: Path;
  readonly message: string;
}

interface Located {
  readonly line: number;
  readonly message: string;
}

/** Reads the file, and reports all that is wrong with its shape or that `review` finds, each with its line. */
export function readConfigFile(path: string, review: (data: unknown) => Finding[]): Config {
  const lineCounter = new LineCounter();
  // Without prettyErrors, a syntax error does not quote its line, which may hold a password.
  const options = { lineCounter, merge: true, prettyErrors: false };
  const text = readTextFile(path, CONFIG_FILE, LIMITS.settingsBytes);
  requireShallowYaml(text, CONFIG_FILE);
  const document = parseDocument(text, options);
  const locate = (offset: number, message: string): Located => {
    const { line } = lineCounter.linePos(offset);
    return { line, message: message + noteOnLine(text, line) };
  };
  const syntax = document.errors.map(({ pos, message }) => locate(pos[0], message));
  if (document.errors.some(({ code }) => code !== "DUPLICATE_KEY")) throw invalid(syntax);

  const data = toData(document);
  const parsed = configShape.safeParse(data, { reportInput: true });
  const findings = [...(parsed.error?.issues.flatMap(describeIssue) ?? []), ...review(data)];
  const located = findings.map(({ path, message }) =>
    locate(offsetOf(document, path), `${path.join(".") || "the file"} ${message}`),
  );
  if (!parsed.success || syntax.length + located.length > 0) throw invalid([...syntax, ...located]);
  return parsed.data;
}

function toData(document: Document): unknown {
  try {
    const data = document.toJS({ maxAliasCount: LIMITS.yamlAliases }) ?? {};
    if (!isMap(document.contents)) return data;
    // As in Compose files, a key that starts with x- is only a place for anchors.
    return Object.fromEntries(Object.entries(data).filter(([key]) => !key.startsWith("x-")));
  } catch (error) {
    const tooMany = `its aliases expand more than ${LIMITS.yamlAliases} times`;
    throw invalid([{ line: 1, message: messageOf(error).replace(/^Excessive alias count.*/, tooMany) }]);
  }
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  string: "text",
  object: "a map of keys and values",
  record: "a map of keys and values",
  array: "a list",
  number: "a number",
  boolean: "true or false",
};

function describeIssue(issue: z.core.$ZodIssue): Finding[] {
  const { path } = issue;
  switch (issue.code) {
    case "unrecognized_keys":
      return issue.keys.map((key) => ({ path: [...path, key], message: unknownKey(key) }));
    case "invalid_key":
      return [{ path, message: "is not a usable name: use letters, digits, dots, - and _" }];
    case "invalid_value":
      return [{ path, message: `must be ${issue.values.join(" or ")}` }];
    case "invalid_type": {
      const expected = TYPE_NAMES[issue.expected] ?? "a whole number";
      return [{ path, message: issue.input === undefined ? "is missing" : `must be ${expected}` }];
    }
    default:
      return [{ path, message: issue.message }];
  }
}

function unknownKey(key: string): string {
  const meant = closest(key, KNOWN_KEYS);
  return `is not a setting that this version knows${meant ? ` (did you mean ${meant}?)` : ""}`;
}

/** Where the deepest key of `path` that is written in the file starts. */
function offsetOf(document: Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const key of path) {
    const pair = isMap(node)
      ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key)
      : undefined;
    node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    const written = pair?.key ?? node;
    if (!isNode(written)) break;
    offset = written.range?.[0] ?? offset;
  }
  return offset;
}

function invalid(problems: readonly Located[]): SignalboxError {
  const ordered = problems.toSorted((left, right) => left.line - right.line);
  return new SignalboxError({
    code: "config_invalid",
    kind: "usage",
    message: `${CONFIG_FILE} has ${countOf(problems.length, "problem")}.`,
    excerpt: ordered.map(({ line, message }) => `${CONFIG_FILE}:${line}: ${oneLine(message)}`).join("\n"),
    nextStep: "Correct them, then check with: signalbox config",
  });
}
