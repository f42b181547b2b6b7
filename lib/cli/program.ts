import { Command } from "commander";
import { defineApply } from "./commands/apply";
import { defineAudit } from "./commands/audit";
import { defineBaseline } from "./commands/baseline";
import { defineConfig } from "./commands/config";
import { defineCopy } from "./commands/copy";
import { defineDemo } from "./commands/demo";
import { defineDiff } from "./commands/diff";
import { defineDrift } from "./commands/drift";
import { defineDump } from "./commands/dump";
import { defineExport } from "./commands/export";
import { defineInit } from "./commands/init";
import { defineLint } from "./commands/lint";
import { defineLoad } from "./commands/load";
import { defineMark } from "./commands/mark";
import { defineNew } from "./commands/new";
import { definePasswordLink } from "./commands/password-link";
import { definePlan } from "./commands/plan";
import { defineResolve } from "./commands/resolve";
import { defineRollback } from "./commands/rollback";
import { defineSeed } from "./commands/seed";
import { defineServe } from "./commands/serve";
import { defineStatus } from "./commands/status";
import { defineTasks } from "./commands/tasks";
import { defineVersion } from "./commands/version";
import { defineWorker } from "./commands/worker";
import { addExamples } from "./examples";

/** Each imports its use case only when it runs, so that no command pays for loading the others. */
const COMMANDS = [
  defineServe,
  defineWorker,
  defineDemo,
  defineInit,
  defineConfig,
  defineStatus,
  definePlan,
  defineExport,
  defineApply,
  defineRollback,
  defineResolve,
  defineMark,
  defineBaseline,
  defineCopy,
  defineDiff,
  defineDrift,
  defineLint,
  defineDump,
  defineLoad,
  defineTasks,
  defineSeed,
  defineVersion,
  defineNew,
  defineAudit,
  definePasswordLink,
];

const CLOSING_HELP = `
signalbox --version prints the release that is installed.

Exit codes:
  0  done
  1  it failed
  2  wrong usage or configuration
  3  --check or lint found something
  4  refused, and nothing was changed`;

export function buildProgram(): Command {
  const program = new Command("signalbox")
    .description("Rehearse database migrations, review their SQL, then apply or export it.")
    .option("--project <dir>", "the folder that holds signalbox.yml or config/database.yml", ".")
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError("Add --help for the usage.")
    .addHelpText("after", CLOSING_HELP)
    .exitOverride();
  for (const define of COMMANDS) define(program);
  addExamples(program);
  return program;
}
