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
      await serveDashboard({ port, host: "127.0.0.1" }, () => startDemo(progressPrinter()));
    });
}
