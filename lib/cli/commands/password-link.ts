import type { Command } from "commander";
import { openProject } from "../options";
import { print } from "../output";

export function definePasswordLink(program: Command): void {
  program
    .command("password-link <email>")
    .description("print a link that sets an account's password, for when no admin can sign in")
    .action(async (email: string) => {
      const { newPasswordLink } = await import("@/lib/accounts/links");
      const { localContext } = await import("../local-desk");
      print(await newPasswordLink(await localContext(await openProject(program)), email));
    });
}
