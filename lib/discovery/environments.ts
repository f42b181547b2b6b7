/** Of a connection that names none. */
export const DEVELOPMENT = "development";

const USUAL: readonly [RegExp, string][] = [
  [/^(?:dev|develop|development|local|default)$/, DEVELOPMENT],
  [/^(?:test|testing)$/, "test"],
  [/^qa$/, "qa"],
  [/^uat$/, "uat"],
  [/^preview$/, "preview"],
  [/^(?:stg|stage|staging)$/, "staging"],
  // Only a name that starts with "prod" needs an approval by default.
  [/^(?:prd|prod|production|live)$/, "production"],
];

export function usualEnvironment(word: string): string | undefined {
  return USUAL.find(([pattern]) => pattern.test(word.toLowerCase()))?.[1];
}

export function environmentNamed(word: string): string {
  return usualEnvironment(word) ?? word.replace(/^\W|[^\w.-]/g, "_");
}

/** `production`, for drizzle.prod.config.ts or PROD_DATABASE_URL. */
export function environmentIn(name: string): string | undefined {
  return name.split(/[._-]/).map(usualEnvironment).find(Boolean);
}

/** From development to production, with those of other names before staging. */
export function compareEnvironments(left: string, right: string): number {
  const placeOf = (name: string) => USUAL.findIndex(([, usual]) => usual === name);
  const rank = (name: string) => (placeOf(name) < 0 ? placeOf("staging") - 0.5 : placeOf(name));
  return rank(left) - rank(right);
}
