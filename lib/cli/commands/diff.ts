import { type Command, InvalidArgumentError, Option } from "commander";
import type { Comparison } from "@/lib/compare/compare-schemas";
import type { Rename } from "@/lib/schema/change";
import { EXIT } from "../exit";
import { jsonOption, openProjectFor } from "../options";
import { print, printExactly, printJson, tell } from "../output";

interface DiffOptions {
  readonly format: "text" | "sql" | "json";
  readonly check?: boolean;
  readonly ignoreOwners?: boolean;
  readonly ignoreGrants?: boolean;
  readonly rename?: readonly Rename[];
  readonly ignore?: readonly string[];
}

export function defineDiff(program: Command): void {
  program
    .command("diff <from> <to>")
    .description("show what turns one schema into another; each is a target or a URL")
    .addOption(
      new Option("--format <format>", "how to print it").choices(["text", "sql", "json"]).default("text"),
    )
    .addOption(jsonOption().implies({ format: "json" }))
    .option("--check", "exit with 3 if they differ")
    .option("--ignore-owners", "leave out owners and definers")
    .option("--ignore-grants", "leave out privileges")
    .option("--ignore <pattern>", "leave out objects by name, where * is any text (repeatable)", collect)
    .option(
      "--rename <old=new>",
      "rename an object instead of dropping and adding it (repeatable)",
      collectRename,
    )
    .action(async (from: string, to: string, options: DiffOptions) => {
      const { compareSchemas } = await import("@/lib/compare/compare-schemas");
      const omissions = {
        owners: options.ignoreOwners,
        grants: options.ignoreGrants,
        patterns: options.ignore,
      };
      const project = await openProjectFor(program, [from, to]);
      const comparison = await compareSchemas(project, { from, to, omissions, renames: options.rename });

      await show(comparison, options.format);
      if (options.check && comparison.changes.length > 0) process.exitCode = EXIT.found;
    });
}

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

function collectRename(value: string, earlier: readonly Rename[] = []): Rename[] {
  const [, from, to] = /^([^=]+)=(.+)$/.exec(value) ?? [];
  if (from && to) return [...earlier, { from, to }];
  throw new InvalidArgumentError("Write both names in full: public.users.mail=public.users.email");
}

async function show(comparison: Comparison, format: DiffOptions["format"]): Promise<void> {
  if (format === "json") return printJson(comparison);
  if (format === "sql") {
    const { comparisonScript } = await import("@/lib/compare/schema-script");
    printExactly(comparisonScript(comparison));
  } else {
    const { describeComparison } = await import("../comparison-report");
    print(describeComparison(comparison));
  }
  for (const { from, to } of comparison.possibleRenames) {
    tell(`If ${from} was renamed, keep its data with: --rename ${from}=${to}`);
  }
  for (const note of comparison.notes) tell(`Note: ${note}`);
  for (const { kind, name, reason } of comparison.notCompared)
    tell(`Not compared: ${kind} ${name} (${reason})`);
}
