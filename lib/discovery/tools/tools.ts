import type { Repository } from "../repository";
import type { ToolSetup } from "../tool-setup";
import { commandSetups } from "./command-setups";
import { dbmate } from "./dbmate";
import { drizzleSetups } from "./drizzle";
import { flywaySetups } from "./flyway";
import { golangMigrate } from "./golang-migrate";
import { goose } from "./goose";
import { prismaSetups } from "./prisma";
import { railsSetups } from "./rails";
import { springSetups } from "./spring";

const FILE_READERS = [railsSetups, drizzleSetups, prismaSetups, flywaySetups, springSetups];
const COMMAND_TOOLS = [golangMigrate, dbmate, goose];

/** What the files directly in this folder say of any tool. */
export function setupsIn(repository: Repository, folder: string): ToolSetup[] {
  return [
    ...FILE_READERS.flatMap((read) => read(repository, folder)),
    ...COMMAND_TOOLS.flatMap((tool) => commandSetups(tool, repository, folder)),
  ];
}
