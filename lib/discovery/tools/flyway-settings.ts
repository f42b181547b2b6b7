import { isKnown, withDefaults } from "../template";
import type { FlywaySettings, ToolSetup } from "../tool-setup";
import { below, itemsOf, type Properties, property } from "./properties";

const asText = (text: string) => text;
const asFlag = (text: string) => text.toLowerCase() === "true";

/** Signalbox's key, Flyway's key, and Flyway's default, which is not worth writing down. */
const SETTINGS: readonly [string, string, string, (text: string) => FlywaySettings[string]][] = [
  ["out_of_order", "outOfOrder", "false", asFlag],
  ["mixed", "mixed", "false", asFlag],
  ["prefix", "sqlMigrationPrefix", "V", asText],
  ["undo_prefix", "undoSqlMigrationPrefix", "U", asText],
  ["repeatable_prefix", "repeatableSqlMigrationPrefix", "R", asText],
  ["baseline_prefix", "baselineMigrationPrefix", "B", asText],
  ["separator", "sqlMigrationSeparator", "__", asText],
  ["suffixes", "sqlMigrationSuffixes", ".sql", itemsOf],
  ["placeholder_replacement", "placeholderReplacement", "true", asFlag],
  ["placeholder_prefix", "placeholderPrefix", "${", asText],
  ["placeholder_suffix", "placeholderSuffix", "}", asText],
];

/** Flyway's key, the values that change nothing, and what happens in Signalbox instead. */
const NOT_TAKEN: readonly [string, RegExp, string][] = [
  ["target", /^latest$/i, "a plan takes all that is pending, unless it is made with --to"],
  ["group", /^false$/i, "each migration is committed on its own"],
  ["initSql", /^$/, "give it to each target as after_connect"],
  ["executeInTransaction", /^true$/i, "only a migration's own .conf file is read for that"],
  ["encoding", /^utf-?8$/i, "a file must be in UTF-8, or in UTF-16 with a byte order mark"],
  ["schemas", /^[^,]*$/, "only the history's schema is made, and put on the search path"],
];

type Settings = Pick<ToolSetup, "historyTable" | "historySchema" | "flyway" | "placeholders">;

/** From Flyway's own keys, with no `flyway.` before them. */
export function flywaySettings(properties: Properties): Settings {
  const changed = SETTINGS.flatMap(([ours, theirs, usual, read]) => {
    const text = withDefaults(property(properties, theirs) ?? usual);
    const isUsable = isKnown(text) && (text !== "" || ours === "prefix");
    return isUsable && text !== usual ? [[ours, read(text)]] : [];
  });
  return {
    historyTable: property(properties, "table"),
    historySchema: property(properties, "defaultSchema") || itemsOf(property(properties, "schemas"))[0],
    flyway: Object.fromEntries(changed),
    placeholders: below(properties, "placeholders"),
  };
}

/** On the settings that change what Flyway does, and that Signalbox has no key for. */
export function notesOnSettings(properties: Properties, file: string): string[] {
  return NOT_TAKEN.flatMap(([key, harmless, instead]) => {
    // Spring calls it init-sqls.
    const value = property(properties, key) ?? property(properties, `${key}s`);
    return value && !harmless.test(value) ? `${file} sets ${key}, which was not taken over: ${instead}.` : [];
  });
}

/** Whether the files are named otherwise than Flyway's usually are, so that names alone do not show the format. */
export function hasOwnNaming({ flyway = {} }: ToolSetup): boolean {
  return ["prefix", "separator", "suffixes"].some((key) => key in flyway);
}
