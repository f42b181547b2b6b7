#!/usr/bin/env node
import { CommanderError } from "commander";
import { formatProblem, toProblem } from "@/lib/core/errors";
import { installedRelease } from "@/lib/core/installation";
import { releaseAll } from "@/lib/core/release";
import { EXIT } from "./exit";
import { print, tell } from "./output";
import { buildProgram } from "./program";

// A reader that has seen enough, as `head` has, is no failure.
process.stdout.on("error", () => {});

try {
  if (asksForRelease(process.argv.slice(2))) print(installedRelease());
  else await buildProgram().parseAsync();
} catch (error) {
  process.exitCode = report(error);
} finally {
  await releaseAll();
}

/** Not an option of the program: `apply shop@production --version 5` would then apply nothing, and exit with 0. */
function asksForRelease(args: readonly string[]): boolean {
  return args.length === 1 && args[0] === "--version";
}

function report(error: unknown): number {
  // Commander has already printed its own.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.usage;
  const problem = toProblem(error);
  tell(formatProblem(problem));
  return EXIT[problem.kind];
}
