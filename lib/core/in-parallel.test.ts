import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { inParallel } from "./in-parallel";

test("after a failure, what is under way ends and no more is begun", async () => {
  const ended = [];
  const work = async (item) => {
    if (item === 1) throw new Error("one");
    ended.push(await sleep(5, item));
  };
  await expect(inParallel([1, 2, 3, 4], 2, work)).rejects.toThrow("one");
  expect(ended).toEqual([2]);
});
