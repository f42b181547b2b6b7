import type { Target } from "@/lib/config/project";

/** Why a migration that uses these names cannot be planned, if the value of one is withheld. */
export function withheldAmong(
  names: readonly string[],
  placeholders: Target["placeholders"] = {},
): string | undefined {
  for (const name of names.filter((each) => Object.hasOwn(placeholders, each))) {
    const placeholder = placeholders[name];
    if (placeholder && "withheld" in placeholder)
      return `needs a value for ${name} (${placeholder.withheld})`;
  }
  return undefined;
}
