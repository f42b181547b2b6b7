import type { Sequence } from "../ddl/objects";
import { createSequence } from "../ddl/sequence";
import { quoteName } from "../quote";
import { type Catalog, relationsOfType } from "./catalog";
import { showCreate } from "./show-create";
import { NAME } from "./syntax";
import { parseOptions } from "./table-text";

const SEQUENCE = new RegExp(`^CREATE SEQUENCE ${NAME} (.*?cycle)(.*)$`, "s");

export async function readSequences(catalog: Catalog): Promise<Sequence[]> {
  const shown = await showCreate(catalog, "sequence", relationsOfType(catalog, "SEQUENCE"));
  return [...shown].map(([name, { sql }]) => {
    const [, counter = "", options = ""] = SEQUENCE.exec(sql) ?? [];
    const sequence: Omit<Sequence, "definition"> = {
      form: "sequence",
      id: `sequence:${quoteName(name)}`,
      kind: "sequence",
      name,
      bareName: name,
      dependsOn: [],
      counter,
      options: parseOptions(options),
    };
    return { ...sequence, definition: createSequence(sequence) };
  });
}
