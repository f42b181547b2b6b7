import type { Target } from "@/lib/config/project";
import type { MigrationFile } from "../migration";
import type { Venue } from "../source";
import { asError, setbackIn } from "./setback";
import { withRecorder } from "./studio";

/** Lets Active Record build a schema.rb on scratch, with the history that the file and the migrations imply. */
export function loadSchemaFile(
  target: Target,
  scratch: Venue,
  file: MigrationFile,
  setup: readonly string[],
): Promise<void> {
  const migration = { version: "", name: file.shownAs, up: file, row: {} };
  return withRecorder(target, scratch, async (recorder) => {
    await recorder.connect();
    await recorder.insist({ do: "execute", with: { statements: setup } });
    const setback = setbackIn(await recorder.run(migration, "up"), recorder, "on scratch");
    if (setback) throw asError({ target, migrations: [migration], direction: "up" }, migration, setback);
  });
}
