import { distance } from "fastest-levenshtein";

/** The name that a mistyped one most likely meant, if any is near enough. */
export function closest(typed: string, names: readonly string[]): string | undefined {
  const ranked = names
    .map((name) => ({ name, edits: distance(typed.toLowerCase(), name.toLowerCase()) }))
    .filter(({ name, edits }) => name !== typed && edits <= Math.min(3, Math.ceil(name.length / 3)))
    .sort((left, right) => left.edits - right.edits);
  return ranked[0]?.name;
}
