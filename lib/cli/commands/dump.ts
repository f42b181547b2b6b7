import type { Command } from "commander";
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
      const file = out ?? target.database.schemaFile ?? "-";
      if (file === "-") return printExactly(sql);
      writeTextFile(file, sql);
      tell(`Wrote the schema of ${target.name} to ${file}.`);
    });
}
