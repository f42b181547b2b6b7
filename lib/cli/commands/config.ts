import type { Command } from "commander";
import { describeServer } from "@/lib/config/address";
import type { Project, Target } from "@/lib/config/project";
import { jsonOption, openProject } from "../options";
import { columns, print, printJson } from "../output";

export function defineConfig(program: Command): void {
  program
    .command("config")
    .description("show the targets, without connecting and without secrets")
    .option("--schema", "print the JSON Schema of signalbox.yml, for an editor")
    .addOption(jsonOption())
    .action(async ({ json, schema }: { json?: boolean; schema?: boolean }) => {
      if (schema) return printJson((await import("@/lib/config/json-schema")).configJsonSchema());
      const project = await openProject(program);
      if (json)
        printJson({
          targets: [...project.targets, ...project.fleets].map(toJson),
          skipped: project.skipped.map(({ target, reason }) => ({ target, reason })),
        });
      else print(toText(project));
    });
}

function toJson({ name, address, approvalsNeeded }: Target) {
  const { dialect, host, port, user, database } = address;
  return { target: name, dialect, host, port, user, database, approvals: approvalsNeeded };
}

function toText({ targets, fleets, skipped }: Project): string {
  const rows = [...targets, ...fleets].map(({ name, address, approvalsNeeded }) => {
    return [
      name,
      address.dialect,
      describeServer(address),
      address.user,
      address.database,
      String(approvalsNeeded),
    ];
  });
  const table = columns([["TARGET", "DIALECT", "SERVER", "USER", "DATABASE", "APPROVALS"], ...rows]);
  return [
    table,
    ...skipped.map(
      ({ target, reason, isIntended }) => `${target} is ${isIntended ? "skipped" : "unavailable"}: ${reason}`,
    ),
  ].join("\n");
}
