import type { Phrase } from "../reading/phrase";
import { readAlterTable } from "../reading/table-ddl";
import { blockingOf, type Observed, type Work } from "./observed";
import type { Finding } from "./rule";

type Describe = Finding["describe"];

/** A finding for each action of an ALTER TABLE that `describe` has something to say of. */
export function inActions(
  phrase: Phrase,
  describe: (action: Phrase) => Describe | false | undefined,
): Finding[] {
  const { table, actions = [] } = readAlterTable(phrase) ?? {};
  return actions.flatMap((action) => {
    const said = describe(action);
    return said ? [{ table, describe: said }] : [];
  });
}

/** A finding for each table on which this work was done while others were kept out. `verb` takes the table. */
export function blockingWork(observed: Observed, did: Work["did"], verb: string): Finding[] {
  return observed.work.flatMap((work) => {
    const blocks = blockingOf(observed, work.table);
    if (work.did !== did || blocks === "nothing") return [];
    return [{ seen: work.table, describe: (name: string) => `${verb} ${name} while blocking ${blocks}` }];
  });
}
