import fc from "fast-check";
import { expect, it } from "vitest";
import { findUnmatched } from "./unmatched";

it("finds the objects that one side alone has, in whatever order they come", () => {
  const side = fc.shuffledSubarray([..."abcdefgh"]);
  const objects = (ids) => ids.map((id) => ({ id }));
  fc.assert(
    fc.property(side, side, (from, to) => {
      const [dropped, added] = findUnmatched(objects(from), objects(to));
      expect([...dropped.keys()]).toEqual(from.filter((id) => !to.includes(id)));
      expect([...added.keys()]).toEqual(to.filter((id) => !from.includes(id)));
    }),
  );
});
