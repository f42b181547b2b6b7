import { type Command, Option } from "commander";
import { hasConfig } from "@/lib/config/project";
import { DIALECT_NAMES, type DialectName } from "@/lib/core/dialect-name";
import { usageError } from "@/lib/core/errors";
import { readTextFile } from "@/lib/core/text-file";
import { countOf } from "@/lib/core/words";
import type { LintResult } from "@/lib/hazards/lint";
import { EXIT } from "../exit";
import { jsonOption, openProject, parseList, projectFolder } from "../options";
import { print, printJson, tell } from "../output";

interface LintOptions {
  readonly dialect: DialectName;
  readonly format: "text" | "json" | "sarif";
  readonly enable?: readonly string[];
}

export function defineLint(program: Command): void {
  program
    .command("lint <files...>")
    .description("find hazards in the text of SQL files, with no database; exits with 3 if there are any")
    .addOption(
      new Option("--dialect <name>", "the server that they are for")
        .choices(DIALECT_NAMES)
        .makeOptionMandatory(),
    )
    .addOption(
      new Option("--format <format>", "how to print it").choices(["text", "json", "sarif"]).default("text"),
    )
    .addOption(jsonOption().implies({ format: "json" }))
    .option("--enable <rules>", "matters of taste to look for too, with commas", parseList)
    .action(async (files: string[], options: LintOptions) => {
      const { dialects } = await import("@/lib/dialects/dialects");
      const { requireKnownRules } = await import("@/lib/dialects/rule-names");
      const { lint } = await import("@/lib/hazards/lint");
      const { sarifOf } = await import("@/lib/hazards/sarif");
      const configured = hasConfig(projectFolder(program)) ? (await openProject(program)).enabledRules : [];
      const enabled = [...(configured ?? []), ...(options.enable ?? [])];
      requireKnownRules(enabled);

      const dialect = dialects[options.dialect];
      const results = files.map((file) => lint(dialect, { file, sql: readSql(file) }, enabled));
      if (options.format === "sarif") printJson(sarifOf(dialect, results));
      else if (options.format === "json") printJson(toJson(results));
      else printText(results);
      if (results.some(({ hazards }) => hazards.length > 0)) process.exitCode = EXIT.found;
    });
}

function readSql(file: string): string {
  if (!/\.rb$/i.test(file)) return readTextFile(file);
  throw usageError(
    "bad_usage",
    `${file} is Ruby, and only a rehearsal shows its SQL.`,
    "Its hazards are in its plan: signalbox plan TARGET",
  );
}

function toJson(results: readonly LintResult[]) {
  const listed = (kind: "hazards" | "silenced") =>
    results.flatMap((result) =>
      result[kind].map(({ version, statement, isBlocking, ...hazard }) => ({ file: result.file, ...hazard })),
    );
  return { hazards: listed("hazards"), silenced: listed("silenced") };
}

function printText(results: readonly LintResult[]): void {
  const indented = (label: string, text: string) =>
    text.split("\n").map((line, index) => `  ${(index === 0 ? label : "").padEnd(7)}${line}`);
  const blocks = results.flatMap(({ file, hazards }) =>
    hazards.map(({ line, severity, rule, consequence, advice, safeWay }) => {
      const ways = safeWay ? [...indented("SQL:", safeWay.sql), ...indented("Rails:", safeWay.rails)] : [];
      return [`${file}:${line}: ${severity} ${rule}: ${consequence}`, `  ${advice}`, ...ways].join("\n");
    }),
  );
  if (blocks.length > 0) print(blocks.join("\n\n"));
  const silenced = results.flatMap((result) => result.silenced).length;
  tell(
    `${countOf(blocks.length, "hazard")} in ${countOf(results.length, "file")}${silenced > 0 ? `, and ${silenced} allowed by comments` : ""}.`,
  );
}
