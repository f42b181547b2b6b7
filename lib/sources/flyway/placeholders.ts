import { basename } from "node:path";
import type { Placeholder, WithheldPlaceholder } from "@/lib/config/project";
import { usageError } from "@/lib/core/errors";
import { tokenize } from "@/lib/dialects/lexer";
import { Phrase } from "@/lib/dialects/reading/phrase";
import type { HistoryContext } from "../history/table";
import type { MigrationFile } from "../migration";
import { withheldAmong } from "../scripts/placeholders";
import { settingsOf } from "./names";
import { scriptConfigOf } from "./script-config";

type Place = Pick<HistoryContext, "target" | "dialect" | "history">;

const TIMESTAMP = "flyway:timestamp";

/** The file's text as Flyway would run it on this target. */
export function withPlaceholders(file: MigrationFile, place: Place): string {
  const now = new Date().toISOString().slice(0, 19).replace("T", " ");
  return replaced(file, place, { [TIMESTAMP]: { value: now } }, (reference, placeholder) => {
    throw usageError(
      "no_placeholder",
      `${file.shownAs} uses ${reference}, ${placeholder ? `but ${placeholder.withheld}` : "which has no value"}.`,
      `Give it one under databases.${place.target.database.name}.flyway.placeholders. If it is no placeholder, set placeholder_replacement to false there.`,
    );
  });
}

/** The same for a checksum, which must be had even with a value missing, and must not change with the time. */
export function withLastingPlaceholders(file: MigrationFile, place: Place): string {
  return replaced(file, place, {}, (reference, withheld) => withheld?.reveal?.() ?? reference);
}

export function withheldIn(file: MigrationFile, place: Place): string | undefined {
  const names = [...file.text.matchAll(patternFor(file, place))].map(([, name = ""]) => name.toLowerCase());
  return names.length > 0 ? withheldAmong(names, valuesFor(file, place)) : undefined;
}

function replaced(
  file: MigrationFile,
  place: Place,
  more: Readonly<Record<string, Placeholder>>,
  onMissing: (reference: string, placeholder?: WithheldPlaceholder) => string,
): string {
  const values = new Map(Object.entries({ ...valuesFor(file, place), ...more }));
  return file.text.replace(patternFor(file, place), (reference, name: string) => {
    const placeholder = values.get(name.toLowerCase());
    return placeholder && "value" in placeholder ? placeholder.value : onMissing(reference, placeholder);
  });
}

function patternFor(file: MigrationFile, { target }: Place): RegExp {
  const { placeholder_prefix, placeholder_suffix, placeholder_replacement } = settingsOf(target.database);
  const mayHaveAny = file.text.includes(placeholder_prefix);
  const isOn =
    mayHaveAny &&
    (scriptConfigOf(file).get("placeholderReplacement") ?? String(placeholder_replacement)) === "true";
  const [prefix, suffix] = [placeholder_prefix, placeholder_suffix].map((text) =>
    text.replace(/\W/g, "\\$&"),
  );
  return isOn ? new RegExp(`${prefix}(.{1,200}?)${suffix}`, "g") : /(?!)/g;
}

/** By their names in lower case, since Flyway ignores case. */
function valuesFor(
  { path }: MigrationFile,
  { target, dialect, history }: Place,
): Record<string, Placeholder> {
  const { address, tenant, placeholders = {} } = target;
  const schema = new Phrase(tokenize(history.sqlName, dialect.lexerRules)).nameAt()?.qualifier;
  const ofPlace = (value: string) =>
    tenant ? { withheld: "it differs from tenant to tenant", reveal: () => value } : { value };
  return {
    ...Object.fromEntries(Object.entries(placeholders).map(([name, each]) => [name.toLowerCase(), each])),
    "flyway:defaultschema": ofPlace(schema ?? address.database),
    "flyway:database": ofPlace(address.database),
    "flyway:user": { value: address.user },
    "flyway:table": { value: history.name },
    "flyway:filename": { value: basename(path) },
  };
}
