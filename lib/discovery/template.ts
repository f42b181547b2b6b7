import { REFERENCE } from "@/lib/config/variables";
/**
 * Each tool's settings are read into one notation, that of signalbox.yml: text with `${NAME}` and
 * `${NAME:-default}`. A template may still hold a password, so it is never shown as it is.
 */

/** Stands for what only running the project's code could tell. */
export const UNKNOWN = "\0";

/** Definitions that each use the last one twice would otherwise fill the memory. */
const LONGEST = 4000;

export function bounded(template: string): string {
  return template.length > LONGEST ? UNKNOWN : template;
}

export function reference(name: string, fallback?: string): string {
  const isPlain = fallback !== undefined && !/[{}]/.test(fallback) && isKnown(fallback);
  return isPlain ? `\${${name}:-${fallback}}` : `\${${name}}`;
}

export function isKnown(template: string | undefined): template is string {
  return template !== undefined && !template.includes(UNKNOWN);
}

export function variablesIn(template: string): string[] {
  return [...template.matchAll(REFERENCE)].map(([, name = ""]) => name);
}

/** Those with no default. */
export function requiredIn(template: string): string[] {
  return [...template.matchAll(REFERENCE)].flatMap(([, name = "", fallback]) =>
    fallback === undefined ? [name] : [],
  );
}

/** The variable's name, if the template is nothing else. */
export function soleVariable(template: string): string | undefined {
  const [first] = template.matchAll(REFERENCE);
  return first?.[0] === template ? first[1] : undefined;
}

/** What it comes to when no variable is set. */
export function withDefaults(template: string): string {
  return template.replace(
    REFERENCE,
    (_reference, _name, fallback: string | undefined) => fallback ?? UNKNOWN,
  );
}

/** `$NAME` as `${NAME}`. Lower case stays, since that is more often a piece of a password. */
export function fromShell(text: string): string {
  return text.replace(/\$([A-Z_][A-Z0-9_]*)\b/g, (_match, name: string) => reference(name));
}
