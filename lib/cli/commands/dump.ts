import type { Command } from "commander";
import { isSchemaRb } from "@/lib/compare/side-name";
import type { Database } from "@/lib/config/project";
import { usageError } from "@/lib/core/errors";
import { writeTextFile } from "@/lib/core/text-file";
import { openProjectFor } from "../options";
import { printExactly, tell } from "../output";

export function defineDump(program: Command): void {
  program
    .command("dump <target>")
    .description("write the schema of a target or a URL as SQL, with its history rows")
    .option(
      "--out <file>",
      "where to write it, or - to print it (default: the database's schema file, else -)",
    )
    .action(async (written: string, { out }: { out?: string }) => {
      const { dumpSchema } = await import("@/lib/compare/dump-schema");
      const { resolveTarget } = await import("@/lib/compare/side");
      const project = await openProjectFor(program, [written]);
      const target = resolveTarget(project, written);

      const { sql, leftOut } = await dumpSchema(project, target);
      for (const { kind, name, reason } of leftOut) tell(`Left out: ${kind} ${name} (${reason})`);
      const file = out ?? usualFile(target.database) ?? "-";
      if (isSchemaRb({ path: file })) {
        throw usageError(
          "bad_usage",
          `${file} is Ruby, and a dump is SQL. Nothing was written.`,
          "Name a .sql file.",
        );
      }
      if (file === "-") return printExactly(sql);
      writeTextFile(file, sql);
      tell(`Wrote the schema of ${target.name} to ${file}.`);
    });
}

/** schema.rb is for Rails to write, so the dump goes beside it, under the name that Rails has for one. */
function usualFile({ schemaFile }: Database): string | undefined {
  return schemaFile?.replace(/schema\.rb$/i, "structure.sql").replace(/\.rb$/i, ".sql");
}
