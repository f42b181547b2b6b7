import type { Routine } from "./objects";
import { dropStatement, type Writer } from "./writer";

export const routine: Writer<Routine> = {
  describe: ({ create }) => create,
  create: ({ create }) => [create.replace("CREATE OR REPLACE", "CREATE")],
  drop: (object) => [dropStatement(object)],
  canAlter: (from, to) => from.shape === to.shape && from.defaults <= to.defaults,
  alter: (from, to) => (from.create === to.create ? [] : [to.create]),
};
