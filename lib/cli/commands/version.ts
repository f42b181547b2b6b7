import type { Command } from "commander";
import { findTarget } from "@/lib/config/find-target";
import { SignalboxError } from "@/lib/core/errors";
import { jsonOption, openProject } from "../options";
import { print, printJson } from "../output";

export function defineVersion(program: Command): void {
  program
    .command("version <target>")
    .description("print the highest applied version, or 0")
    .addOption(jsonOption())
    .action(async (name: string, { json }: { json?: boolean }) => {
      const { readStatus, versionOf } = await import("@/lib/targets/status");
      const project = await openProject(program);
      const status = await readStatus(project, findTarget(project, name).name);
      if ("problem" in status) throw new SignalboxError(status.problem);
      if (json) printJson({ target: name, version: versionOf(status) });
      else print(versionOf(status));
    });
}
