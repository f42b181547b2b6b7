import type { Command } from "commander";
import { CONFIG_FILE } from "@/lib/config/project";
import { describeOutcome, describeWarnings, toJson } from "../discovery-report";
import { jsonOption, projectFolder } from "../options";
import { print, printExactly, printJson, tell } from "../output";

interface InitOptions {
  readonly dryRun?: boolean;
  readonly force?: boolean;
  readonly json?: boolean;
}

export function defineInit(program: Command): void {
  program
    .command("init")
    .description(`find the project's migrations and connection variables, and write ${CONFIG_FILE}`)
    .option("--dry-run", "print the file, and write nothing")
    .option("--force", `replace an existing ${CONFIG_FILE}`)
    .addOption(jsonOption())
    .action((options: InitOptions) => init(projectFolder(program), options));
}

async function init(root: string, { dryRun, force, json }: InitOptions): Promise<void> {
  const { discover } = await import("@/lib/discovery/discover");
  const { renderConfig } = await import("@/lib/discovery/render-config");
  const writing = await import("@/lib/discovery/write-config");

  const discovery = discover(root);
  if (!dryRun && !force) writing.requireNoConfigFile(root);
  for (const warning of describeWarnings(discovery)) tell(warning);
  if (json && discovery.databases.length === 0) printJson(toJson(discovery, false));
  writing.requireDatabases(root, discovery);

  const text = renderConfig(discovery);
  if (!dryRun) (force ? writing.replaceConfigFile : writing.createConfigFile)(root, text);
  if (json) printJson(toJson(discovery, !dryRun, text));
  else if (dryRun) printExactly(text);
  else print(describeOutcome(discovery));
}
