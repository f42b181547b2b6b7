import { setFlagsFromString } from "node:v8";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { SchemaPair } from "@/lib/compare/read-pair";
import { sideNameOf } from "@/lib/compare/side-name";
import { DIALECT_NAMES, type DialectName } from "@/lib/core/dialect-name";
import type { Rename } from "@/lib/schema/change";
import { EXIT } from "../exit";
import { formatOption, jsonOption, type OutputFormat, openProjectFor } from "../options";
import { print, printExactly, printJson, tell, tellLimits } from "../output";

interface DiffOptions {
  readonly format: OutputFormat;
  readonly dialect?: DialectName;
  readonly check?: boolean;
  readonly ignoreOwners?: boolean;
  readonly ignoreGrants?: boolean;
  readonly rename?: readonly Rename[];
  readonly ignore?: readonly string[];
}

export function defineDiff(program: Command): void {
  program
    .command("diff <from> <to>")
    .description("show what turns one schema into another; each is a target, a URL or a .sql file")
    .addOption(formatOption())
    .addOption(jsonOption().implies({ format: "json" }))
    .option("--check", "exit with 3 if they differ")
    .addOption(new Option("--dialect <name>", "the server that two files are for").choices(DIALECT_NAMES))
    .option("--ignore-owners", "leave out owners and definers")
    .option("--ignore-grants", "leave out privileges")
    .option("--ignore <pattern>", "leave out objects by name, where * is any text (repeatable)", collect)
    .option(
      "--rename <old=new>",
      "rename an object instead of dropping and adding it (repeatable)",
      collectRename,
    )
    .action(async (first: string, second: string, options: DiffOptions) => {
      const { readPair } = await import("@/lib/compare/read-pair");
      const { compareSnapshots } = await import("@/lib/schema/compare");
      // In a run of a second or two, inlining takes the optimizer longer than it saves: a tenth of the whole.
      setFlagsFromString("--no-turbo-inlining");
      const [from, to] = [sideNameOf(first), sideNameOf(second)];
      const omissions = {
        owners: options.ignoreOwners,
        grants: options.ignoreGrants,
        patterns: options.ignore,
      };
      const project = await openProjectFor(program, [from, to]);
      const pair = await readPair(project, { from, to, omissions, dialect: options.dialect });

      await show(pair, options);
      if (options.check && compareSnapshots(pair.from, pair.to).length > 0) process.exitCode = EXIT.found;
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

async function show(pair: SchemaPair, { format, rename: renames }: DiffOptions): Promise<void> {
  const { compareSchemas, forwardStatements, possibleRenames } = await import(
    "@/lib/compare/compare-schemas"
  );
  if (format === "json") return printJson(compareSchemas(pair, { renames }));
  if (format === "sql") {
    const { comparisonScript } = await import("@/lib/compare/schema-script");
    printExactly(comparisonScript(pair, forwardStatements(pair, { renames })));
  } else {
    const { describeComparison } = await import("../comparison-report");
    print(describeComparison(compareSchemas(pair, { renames })));
  }
  for (const { from, to } of possibleRenames(pair, { renames })) {
    tell(`If ${from} was renamed, keep its data with: --rename ${from}=${to}`);
  }
  tellLimits(pair);
}
