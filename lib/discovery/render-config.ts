import { Document, visit } from "yaml";
import { oneLine } from "@/lib/core/words";
import type { DiscoveredDatabase, Discovery } from "./discovery";

const WIDTH = 100;

/** The text of signalbox.yml. */
export function renderConfig({ imports, databases, variables, leftOut, notes }: Discovery): string {
  const written = databases.filter(({ isImported }) => !isImported);
  const sections = [
    comment("Written by `signalbox init`. After an edit, check it with `signalbox config`."),
    listed(
      "Set these in the environment, or in .env beside this file. Other .env files are not read.",
      variables.map(({ name, neededBy, advice }) => `${name}, for ${neededBy}. ${advice}`),
    ),
    imports.length > 0 ? importLines(imports) : [],
    written.length > 0 ? ["databases:", ...indented(separated(written.map(databaseLines)))] : [],
    comment(
      "A target needs an approval if its environment's name starts with prod. `environments` changes that.",
    ),
    listed(
      "Left out:",
      leftOut.map(({ path, reason }) => `${path}: ${reason}`),
    ),
    notes.flatMap((note) => comment(note)),
  ];
  return `${separated(sections).join("\n")}\n`;
}

function importLines(imports: readonly string[]): string[] {
  return [
    ...comment("Rails' own files, read as they are. For the application's Ruby, add: rails: { app: FOLDER }"),
    ...yamlLines({ import: imports }),
  ];
}

function databaseLines(database: DiscoveredDatabase): string[] {
  const { name, foundIn, migrations, ambiguity, notes } = database;
  const origin = foundIn === migrations[0] ? [] : [`From ${foundIn}.`];
  const choice = ambiguity ? [`${ambiguity} Choose the format, and take out the # signs.`] : [];
  const entry = yamlLines({ [name]: entryOf(database) });
  return [
    ...[...origin, ...notes, ...choice].flatMap((text) => comment(text)),
    ...(ambiguity ? entry.map((line) => `# ${line}`) : entry),
  ];
}

function entryOf(database: DiscoveredDatabase) {
  const { migrations, format, historyTable, historySchema, flyway, placeholders = {}, targets } = database;
  if (migrations.length === 0) return { targets };
  return {
    migrations: migrations.length === 1 ? migrations[0] : migrations,
    format,
    history_table: historyTable,
    history_schema: historySchema,
    flyway: orNone({ ...flyway, ...(orNone(placeholders) && { placeholders }) }),
    targets,
  };
}

function orNone<Value extends object>(entries: Value): Value | undefined {
  return Object.keys(entries).length > 0 ? entries : undefined;
}

/** Each value stays on its line, with what a terminal or an editor would act on spelt out. */
function yamlLines(data: unknown): string[] {
  const document = new Document(data, { aliasDuplicateObjects: false });
  visit(document, {
    Scalar(_key, node) {
      if (typeof node.value === "string" && oneLine(node.value) !== node.value) node.type = "QUOTE_DOUBLE";
    },
  });
  const lines = document.toString({ lineWidth: 0, doubleQuotedAsJSON: true }).trimEnd().split("\n");
  return lines.map((line) => [...line].map(escaped).join(""));
}

function escaped(character: string): string {
  return oneLine(character) === character
    ? character
    : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

function comment(text: string, first = "# ", later = first): string[] {
  const lines = oneLine(text).match(new RegExp(`\\S.{0,${WIDTH}}(?= |$)|\\S+`, "g")) ?? [];
  return lines.map((line, index) => (index === 0 ? first : later) + line.trimEnd());
}

function listed(title: string, items: readonly string[]): string[] {
  return items.length > 0
    ? [...comment(title), ...items.flatMap((item) => comment(item, "# - ", "#   "))]
    : [];
}

function separated(blocks: readonly string[][]): string[] {
  return blocks
    .filter((lines) => lines.length > 0)
    .flatMap((lines, index) => (index === 0 ? lines : ["", ...lines]));
}

function indented(lines: readonly string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}
