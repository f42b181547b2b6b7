import { createInterface } from "node:readline/promises";
import { refusal } from "@/lib/core/errors";
import { tell } from "./output";

/** A script that means to answer has done so by then. One that does not must not hang. */
const PIPE_WAIT_MS = 2000;

export async function confirm(target: string): Promise<void> {
  if (!process.stdin.isTTY) {
    throw refusal(
      "not_confirmed",
      "There is no terminal to ask for confirmation. Nothing was applied.",
      "Add --yes.",
    );
  }
  const answer = await readLine(`Change ${target}? [y/N] `);
  if (!/^y(es)?$/i.test(answer.trim())) throw refusal("not_confirmed", "Nothing was applied.");
}

export async function askName(warning: string, target: string): Promise<string> {
  tell(warning);
  if (process.stdin.isTTY) return readLine(`Type ${target} to go ahead: `);
  const answer = await readLine("", AbortSignal.timeout(PIPE_WAIT_MS));
  if (answer) return answer;
  throw refusal(
    "not_confirmed",
    "There is no terminal to ask for the target's name. Nothing was changed.",
    "Add --yes.",
  );
}

/** Empty if the input ends first. */
async function readLine(prompt: string, signal?: AbortSignal): Promise<string> {
  const lines = createInterface({ input: process.stdin, output: process.stderr, prompt, signal });
  lines.prompt();
  const { value = "" } = await lines[Symbol.asyncIterator]().next();
  lines.close();
  return value;
}
