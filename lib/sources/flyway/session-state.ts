import type { DialectName, ForEachDialect } from "@/lib/core/dialect-name";

interface Setting {
  readonly changedBy: RegExp;
  readonly reset: string;
}

const mysqlSetting = (name: string): Setting => ({
  changedBy: new RegExp(String.raw`^(?:/\*!\d* *)?SET\b.*\b${name}\s*:?=`, "is"),
  reset: `SET SESSION ${name} = @@GLOBAL.${name}`,
});

const SETTINGS: ForEachDialect<readonly Setting[]> = {
  postgres: [
    {
      changedBy: /^(?:(?:RE)?SET\s+(?:SESSION\s+|LOCAL\s+)?|SELECT\s+(?:pg_catalog\.)?set_config\(')role\b/i,
      reset: "RESET ROLE",
    },
  ],
  mysql: [mysqlSetting("foreign_key_checks"), mysqlSetting("sql_safe_updates")],
};

const MAY_ASSIGN = /^(?:\/\*!\d* *)?(?:SET|SELECT|CALL)\b|:=/i;
const USER_VARIABLE = /(?<![@\w'"`])@\w+/g;

/** Flyway lets none of these reach the next migration, or its history table. */
export function restoringSession(
  dialect: DialectName,
  sent: readonly string[],
  session: readonly string[],
): string[] {
  const changed = SETTINGS[dialect].filter(({ changedBy }) => sent.some((sql) => changedBy.test(sql)));
  return [
    ...changed.flatMap(({ changedBy, reset }) => [reset, ...session.filter((sql) => changedBy.test(sql))]),
    ...(dialect === "mysql" ? clearingVariables(sent) : []),
  ];
}

function clearingVariables(sent: readonly string[]): string[] {
  const names = sent.filter((sql) => MAY_ASSIGN.test(sql)).flatMap((sql) => sql.match(USER_VARIABLE) ?? []);
  const assignments = [...new Set(names)].map((name) => `${name} = NULL`);
  return assignments.length > 0 ? [`SET ${assignments.join(", ")}`] : [];
}
