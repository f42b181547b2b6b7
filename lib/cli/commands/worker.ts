import type { Command } from "commander";
import { log } from "@/lib/core/log";
import { openProject } from "../options";
import { print } from "../output";

export function defineWorker(program: Command): void {
  program
    .command("worker")
    .description("do the dashboard's jobs, with no pages: runs, drift checks and webhooks")
    .action(async () => {
      const { startChores } = await import("@/lib/server/chores");
      const { finishAndExit, toldToStop } = await import("../stopping");
      const { startLogging } = await import("../logging");
      startLogging("info");
      const { root } = await openProject(program);
      // Before the first job can be taken.
      const stopping = toldToStop();
      const stopChores = await startChores(root);
      print(`Signalbox is working on the jobs of ${root}`);
      log.info("worker.ready", { project: root });
      await stopping;
      await stopChores();
      await finishAndExit();
    });
}
