import type { CodeFailure, CodeRun } from "../source";
import { setbackIn } from "./setback";
import { withRecorder } from "./studio";
import { transcribe } from "./transcript";

/** Lets Rails itself run one migration on the real database. Returns what went wrong, if anything did. */
export function runCode(run: CodeRun): Promise<CodeFailure | undefined> {
  const { target, dialect, venue, session, migration, direction } = run;
  const hearing = { dialect, file: migration.up.shownAs, writingFunctions: new Set<string>() };
  return withRecorder(target, venue, async (recorder) => {
    await recorder.connect();
    await recorder.insist({ do: "execute", with: { statements: session } });
    const { value } = await recorder.insist({ do: "select", with: { sql: dialect.activity.ownIdQuery } });
    run.onSession(Number(value));
    await recorder.goLive(async (heard) => {
      const own = heard.filter(({ internal, unheard }) => !internal && !unheard);
      for (const { sql, failed, effect } of transcribe(own, hearing)) await run.note({ sql, failed, effect });
      if (heard.some(({ unheard }) => unheard)) await run.note(UNHEARD);
    });
    return setbackIn(await recorder.run(migration, direction), recorder, `on ${target.name}`);
  });
}

const UNHEARD = {
  sql: "-- It took raw_connection here. What it sent that way is not recorded.",
  failed: false,
  effect: "read",
} as const;
