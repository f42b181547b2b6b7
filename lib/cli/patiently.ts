import { setTimeout as sleep } from "node:timers/promises";
import { toProblem } from "@/lib/core/errors";
import { tell } from "./output";

const PATIENCE_MINUTES = 5;
const RETRY_MS = 1000;

/** Asks again while the server is away: one that is being restarted still finishes its runs. Only for reading. */
export async function patiently<Answer>(ask: () => Promise<Answer>): Promise<Answer> {
  const deadline = performance.now() + PATIENCE_MINUTES * 60_000;
  for (let tried = 1; ; tried++) {
    try {
      return await ask();
    } catch (error) {
      const { code, message } = toProblem(error);
      if (code !== "unreachable" || performance.now() > deadline) throw error;
      if (tried === 1) tell(`${message} Waiting up to ${PATIENCE_MINUTES} minutes for it to come back.`);
      await sleep(RETRY_MS);
    }
  }
}
