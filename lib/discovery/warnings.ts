import type { Discovery } from "./discovery";

/** All that the user should know or decide, beyond the variables and what was left out. */
export function warningsOf({ databases, notes }: Discovery): string[] {
  const ofDatabases = databases.flatMap(({ name, migrations, ambiguity, notes: own }) => [
    ...(ambiguity ? [`${migrations[0]}: ${ambiguity} Its entry is a comment until you choose.`] : []),
    ...own.map((note) => `${name}: ${note}`),
  ]);
  return [...ofDatabases, ...notes];
}
