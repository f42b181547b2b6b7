/** What Signalbox takes of a user's files. Each is far above real use, and below what would exhaust a process. */
export const LIMITS = {
  /** A plan holds a migration's text twice, and must fit in one string. */
  migrationBytes: 100e6,
  dumpBytes: 400e6,
  /** signalbox.yml, database.yml and .env. */
  settingsBytes: 5e6,
  sqlNesting: 1000,
  yamlNesting: 100,
  yamlAliases: 10_000,
} as const;

/** Node fires a longer timer at once. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;
