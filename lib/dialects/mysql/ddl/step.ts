import type { SchemaStatement } from "@/lib/schema/change";

/** A statement, and the session variables that it needs, as SQL values by name. */
export interface Step extends SchemaStatement {
  readonly needs?: Readonly<Record<string, string>>;
}

/** Strict for every engine, so that a value that does not fit is an error, and a zero id stays zero. */
const USUAL: Readonly<Record<string, string>> = {
  sql_mode: "'STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO,NO_ENGINE_SUBSTITUTION'",
};

/** The steps, with a SET wherever their needs change. The session's variables end as they began. */
export function withSettings(steps: readonly Step[]): SchemaStatement[] {
  if (steps.length === 0) return [];
  const names = [...new Set(steps.flatMap(({ needs }) => Object.keys({ ...USUAL, ...needs })))];
  const current = new Map(names.map((name) => [name, saved(name)]));
  const statements: SchemaStatement[] = [
    { sql: "SET NAMES utf8mb4" },
    { sql: `SET ${names.map((name) => `${saved(name)} = @@SESSION.${name}`).join(", ")}` },
  ];

  function switchTo(wanted: Readonly<Record<string, string>>): void {
    const changes = names
      .map((name) => [name, wanted[name] ?? saved(name)] as const)
      .filter(([name, value]) => current.get(name) !== value);
    for (const [name, value] of changes) current.set(name, value);
    if (changes.length === 0) return;
    statements.push({
      sql: `SET ${changes.map(([name, value]) => `SESSION ${name} = ${value}`).join(", ")}`,
    });
  }

  for (const { needs, ...statement } of steps) {
    switchTo({ ...USUAL, ...needs });
    statements.push(statement);
  }
  switchTo({});
  return statements;
}

function saved(name: string): string {
  return `@signalbox_${name}`;
}
