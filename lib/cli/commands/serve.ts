import type { Command } from "commander";
import { portOption, projectFolder } from "../options";

export function defineServe(program: Command): void {
  program
    .command("serve")
    .description("start the dashboard")
    .addOption(portOption())
    .option("--host <host>", "the address to listen on; beyond loopback, set SIGNALBOX_URL", "127.0.0.1")
    .action(async (options: { port?: number; host: string }) => {
      const { serveDashboard } = await import("../dashboard");
      const { firstAdminLink } = await import("@/lib/accounts/links");
      const { openProjectOrEmpty } = await import("@/lib/store/open-project");
      const { storeOf } = await import("@/lib/store/store");
      const { startLogging } = await import("../logging");
      startLogging("info");
      await serveDashboard(options, async () => {
        const project = await openProjectOrEmpty(projectFolder(program));
        const link = await firstAdminLink(await storeOf(project.root));
        return {
          project,
          welcome: link && `Make the first admin with this link. It works once, for a day:\n  ${link}`,
        };
      });
    });
}
