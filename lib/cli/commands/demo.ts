import type { Command } from "commander";
import { portOption } from "../options";
import { progressPrinter } from "../output";

export function defineDemo(program: Command): void {
  program
    .command("demo")
    .description("start the dashboard on example databases, which are deleted when it stops")
    .addOption(portOption())
    .action(async ({ port }: { port?: number }) => {
      const { startDemo } = await import("@/lib/demo/start-demo");
      const { serveDashboard } = await import("../dashboard");
      const { startLogging } = await import("../logging");
      startLogging("warn");
      // Its links let anyone in, so it is for this machine alone, whatever the environment says.
      delete process.env.SIGNALBOX_URL;
      await serveDashboard({ port, host: "127.0.0.1" }, () => startDemo(progressPrinter()));
    });
}
