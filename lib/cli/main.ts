#!/usr/bin/env node
import { CommanderError } from "commander";
import { formatProblem, toProblem } from "@/lib/core/errors";
import { releaseAll } from "@/lib/core/release";
import { EXIT } from "./exit";
import { tell } from "./output";
import { buildProgram } from "./program";

// A reader that has seen enough, as `head` has, is no failure.
process.stdout.on("error", () => {});

try {
  await buildProgram().parseAsync();
} catch (error) {
  process.exitCode = report(error);
} finally {
  await releaseAll();
}

function report(error: unknown): number {
  // Commander has already printed its own.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.usage;
  const problem = toProblem(error);
  tell(formatProblem(problem));
  return EXIT[problem.kind];
}
