import { posix } from "node:path";
import { z } from "zod";
import { REFERENCE } from "@/lib/config/variables";
import type { Repository } from "../repository";
import { bounded, fromShell, reference, UNKNOWN } from "../template";

const TASK_FILE =
  /^(?:(?:GNU)?[Mm]akefile|.+\.mk|\.?[Jj]ustfile|Taskfile\.ya?ml|package\.json|.*migrat.*\.sh)$/;
const ASSIGNMENT = /^ *(?:export +)?([A-Za-z_]\w*) *(\?=|:{0,2}=) *(.*)$/;

const packageShape = z.object({ scripts: z.record(z.string(), z.string()).default({}) });

/** A line of a Makefile or a script that runs a program. Its words are templates. */
export interface Invocation {
  readonly file: string;
  /** The variables that the file or the line sets. */
  readonly variables: Readonly<Record<string, string>>;
  readonly words: readonly string[];
}

/** Each line in the folder's Makefiles and scripts that names the program, with the words that follow it. */
export function invocationsIn(repository: Repository, folder: string, program: RegExp): Invocation[] {
  return repository.filesNamed(folder, TASK_FILE).flatMap((file) => {
    const text = repository.parse(file, posix.basename(file) === "package.json" ? scriptsOf : String) ?? "";
    if (!/migrate|goose|dbmate/i.test(text)) return [];
    const lines = linesOf(text);
    const defined = definitionsIn(lines);
    return lines
      .filter((line) => !ASSIGNMENT.test(line) || /\.(?:sh|json)$/.test(file))
      .flatMap((line) => fill(line, defined).split(/&&|;\s|\|\|/))
      .flatMap((command) => invocationOf(file, wordsOf(command), program, defined));
  });
}

/** The value of `-name value`, `--name value` or `--name=value`. */
export function flagOf({ words }: Invocation, ...names: string[]): string | undefined {
  const at = words.findIndex(
    (word) => word.startsWith("-") && names.includes(word.replace(/^--?|=.*/gs, "")),
  );
  const word = words[at];
  return word?.includes("=") ? word.replace(/^[^=]*=/, "") : word && words[at + 1];
}

function scriptsOf(text: string): string {
  return Object.values(packageShape.parse(JSON.parse(text)).scripts).join("\n");
}

/** With the variables of make, just, Task and the shell in one notation. */
function linesOf(text: string): string[] {
  const joined = text.replace(/\\\n\s*/g, " ").replaceAll("$$", "$");
  const uniform = joined
    .replace(/\$\((?:CURDIR|PWD|pwd|shell pwd)\)|\$\{?PWD\b\}?/g, ".")
    .replace(/\$\(([A-Za-z_]\w*)\)|\{\{ *\.?([A-Za-z_]\w*) *\}\}/g, (_match, make, task) =>
      reference(make ?? task),
    )
    .replace(/\$\([^()\n]*\)/g, UNKNOWN);
  return fromShell(uniform)
    .split("\n")
    .map((line) => line.replace(/(?:^|\s)#.*/, "").trimEnd());
}

function definitionsIn(lines: readonly string[]): Map<string, string> {
  const written = new Map<string, { isOpen: boolean; text: string }>();
  for (const line of lines) {
    const [, name, operator, quoted = ""] = ASSIGNMENT.exec(line) ?? [];
    if (!name) continue;
    const text = quoted.replace(/^(["'])([^"']*)\1$/, "$2");
    // Of two definitions, only running the file would show which holds.
    const isSettled = (written.get(name)?.text ?? text) === text;
    written.set(name, { isOpen: operator === "?=", text: isSettled ? text : UNKNOWN });
  }

  const defined = new Map<string, string>();
  // Make lets a definition use a later one, which the second pass finds.
  for (const [name, { isOpen, text }] of [...written, ...written]) {
    defined.delete(name);
    const value = fill(text, defined);
    // With ?= the environment wins. A value of several words is part of a command, and is needed as it is.
    defined.set(name, isOpen && !/\s/.test(value) ? reference(name, value || undefined) : value);
  }
  return defined;
}

function fill(text: string, defined: ReadonlyMap<string, string>): string {
  return bounded(text.replace(REFERENCE, (whole, name: string) => defined.get(name) ?? whole));
}

function wordsOf(command: string): string[] {
  // YAML may have quotes around a whole command.
  const bare = command.replace(/^\s*(?:- |cmd: )+(["'])(.*)\1$/, "$2");
  const words = bare.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, "$1$2").replace(/^@/, ""));
}

function invocationOf(
  file: string,
  words: string[],
  program: RegExp,
  defined: Map<string, string>,
): Invocation[] {
  const at = words.findIndex((word) => program.test(word));
  if (at < 0 || words[0] === "echo") return [];
  const inline = words.slice(0, at).flatMap((word) => {
    const [, name, , value] = ASSIGNMENT.exec(word) ?? [];
    return name ? [[name, value]] : [];
  });
  return [{ file, variables: Object.fromEntries([...defined, ...inline]), words: words.slice(at + 1) }];
}
