import type { Command } from "commander";
import { openProject } from "../options";
import { print } from "../output";

export function defineWorker(program: Command): void {
  program
    .command("worker")
    .description("do the dashboard's jobs, with no pages: runs, drift checks and webhooks")
    .action(async () => {
      const { startChores } = await import("@/lib/server/chores");
      const { finishAndExit, toldToStop } = await import("../stopping");
      const { root } = await openProject(program);
      const stopChores = await startChores(root);
      print(`Signalbox is working on the jobs of ${root}`);
      await toldToStop();
      await stopChores();
      await finishAndExit();
    });
}
