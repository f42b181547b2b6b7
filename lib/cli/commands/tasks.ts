import type { Command } from "commander";
import type { TaskName } from "@/lib/tasks/task";
import { askName } from "../confirm";
import { openProject } from "../options";
import { print, progressPrinter } from "../output";

const DESCRIPTIONS: Readonly<Record<TaskName, string>> = {
  create: "create the target's database, empty",
  setup: "create it, load the schema, migrate and seed; a test target is built anew, with no seeds",
  reset: "drop it, and set it up again",
  truncate: "empty every table but the history",
  drop: "drop the target's database",
};

export function defineTasks(program: Command): void {
  for (const [task, description] of Object.entries(DESCRIPTIONS) as [TaskName, string][]) {
    program
      .command(`${task} <target>`)
      .description(description)
      .option("--yes", "do not ask for the target's name before destroying data")
      .action(async (target: string, { yes }: { yes?: boolean }) => {
        const { runTask } = await import("@/lib/tasks/run-task");
        const { localContext } = await import("../local-desk");
        const lines = await runTask(await localContext(await openProject(program)), task, {
          target,
          askName: async (warning) => (yes ? target : askName(warning, target)),
          report: progressPrinter(),
        });
        print(lines.join("\n"));
      });
  }
}
