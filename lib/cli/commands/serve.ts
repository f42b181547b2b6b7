import type { Command } from "commander";
import { openProject, portOption } from "../options";

export function defineServe(program: Command): void {
  program
    .command("serve")
    .description("start the dashboard")
    .addOption(portOption())
    .option("--host <host>", "the loopback address to listen on", "127.0.0.1")
    .action(async (options: { port?: number; host: string }) => {
      const { serveDashboard } = await import("../dashboard");
      await serveDashboard(options, () => openProject(program));
    });
}
