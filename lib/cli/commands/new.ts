import type { Command } from "commander";
import { findDatabase } from "@/lib/config/find-target";
import { openProject } from "../options";
import { print } from "../output";

export function defineNew(program: Command): void {
  program
    .command("new <database> <name...>")
    .description("write an empty migration in the database's format, and print its path")
    .action(async (database: string, words: string[]) => {
      const { addMigration } = await import("@/lib/sources/add-migration");
      const project = await openProject(program);
      print(addMigration(project.root, findDatabase(project, database), words.join(" ")).join("\n"));
    });
}
