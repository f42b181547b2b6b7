import { relative, resolve } from "node:path";
import type { Command } from "commander";
import { findTarget } from "@/lib/config/find-target";
import type { Database } from "@/lib/config/project";
import { usageError } from "@/lib/core/errors";
import { openProject } from "../options";
import { print, tell } from "../output";

export function defineLoad(program: Command): void {
  program
    .command("load <target>")
    .description("read a schema file, with its history rows, into an empty target")
    .option("--file <file>", "the file to read (default: the database's schema file)")
    .action(async (name: string, { file }: { file?: string }) => {
      const { loadSchema } = await import("@/lib/compare/load-schema");
      const project = await openProject(program);
      const target = findTarget(project, name);
      const shownAs = file ?? relative(".", schemaFileOf(target.database));

      const caveats = await loadSchema(project, target, { path: resolve(shownAs), shownAs });
      for (const caveat of caveats) tell(caveat);
      print(`Loaded ${shownAs} into ${target.name}.`);
    });
}

function schemaFileOf({ name, schemaFile }: Database): string {
  if (schemaFile) return schemaFile;
  throw usageError(
    "no_schema_file",
    `${name} has no schema file.`,
    `Name one in signalbox.yml, as databases.${name}.schema, or with --file.`,
  );
}
