import { type Command, Option } from "commander";
import { jsonOption, openProject, parseCount } from "../options";
import type { ResolveOptions } from "../resolving";

export function defineResolve(program: Command): void {
  program
    .command("resolve <target>")
    .description("show where a run that failed or was interrupted stands, and resume it or mark its outcome")
    .option("--resume", "run the rest of its plan")
    .addOption(
      new Option("--from <n>", "resume from this statement of its migration")
        .argParser(parseCount)
        .implies({ resume: true }),
    )
    .addOption(
      new Option("--as <outcome>", "what you have made of its migration by hand")
        .choices(["applied", "undone"])
        .conflicts(["resume", "from"]),
    )
    .option("--override <reason>", "resume against the policy; takes an admin's token")
    .option("--yes", "do not ask for confirmation")
    .addOption(jsonOption())
    .action(async (target: string, options: ResolveOptions) => {
      const { localContext } = await import("../local-desk");
      const { resolve } = await import("../resolving");
      await resolve(await localContext(await openProject(program)), target, options);
    });
}
