import { type Command, Option } from "commander";
import type { Comparison } from "@/lib/compare/compare-schemas";
import { EXIT } from "../exit";
import { jsonOption, openProjectFor } from "../options";
import { print, printExactly, printJson, tell } from "../output";

interface DiffOptions {
  readonly format: "text" | "sql" | "json";
  readonly check?: boolean;
  readonly ignoreOwners?: boolean;
  readonly ignoreGrants?: boolean;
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
    .action(async (from: string, to: string, options: DiffOptions) => {
      const { compareSchemas } = await import("@/lib/compare/compare-schemas");
      const omissions = {
        owners: options.ignoreOwners,
        grants: options.ignoreGrants,
        patterns: options.ignore,
      };
      const comparison = await compareSchemas(await openProjectFor(program, [from, to]), {
        from,
        to,
        omissions,
      });

      await show(comparison, options.format);
      if (options.check && comparison.changes.length > 0) process.exitCode = EXIT.found;
    });
}

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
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
  for (const note of comparison.notes) tell(`Note: ${note}`);
  for (const { kind, name, reason } of comparison.notCompared)
    tell(`Not compared: ${kind} ${name} (${reason})`);
}
