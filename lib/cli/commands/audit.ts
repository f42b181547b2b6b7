import type { Command } from "commander";
import { usageError } from "@/lib/core/errors";
import { countOf } from "@/lib/core/words";
import { hasStore } from "@/lib/store/whereabouts";
import { EXIT } from "../exit";
import { jsonOption, openProject } from "../options";
import { print, printJson } from "../output";

export function defineAudit(program: Command): void {
  program
    .command("audit")
    .description("work with the audit trail")
    .command("verify")
    .description("check the trail's hash chain, and exit with 3 if it is broken")
    .option("--anchor <hash>", "a head printed earlier, which must still be in the chain")
    .addOption(jsonOption())
    .action(async ({ anchor, json }: { anchor?: string; json?: boolean }) => {
      const { verifyTrail } = await import("@/lib/audit/verify");
      const { storeOf } = await import("@/lib/store/store");
      const { root } = await openProject(program);
      if (!hasStore(root))
        throw usageError("no_store", `${root} has no store, and so no trail.`, "Set SIGNALBOX_STORE_URL.");

      const { events, head, fault } = await verifyTrail(await storeOf(root), anchor);
      if (json) printJson({ intact: !fault, events, head, fault });
      else
        print(fault ?? `The trail is intact: ${countOf(events, "event")}. Keep its head elsewhere: ${head}`);
      if (fault) process.exitCode = EXIT.found;
    });
}
