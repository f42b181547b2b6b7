import { setTimeout as sleep } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { Recent } from "./recent";

test("a crowd gets one answer to each question, and a later caller a new one", async () => {
  const answers = new Recent(5);
  let asked = 0;
  const get = (question) => answers.get(question, async () => ++asked);

  expect(await Promise.all([get("a"), get("a"), get("b")])).toEqual([1, 1, 2]);
  expect(await get("b")).toBe(2);
  await vi.waitFor(async () => expect(await get("a")).toBe(3), { timeout: 15_000 });
});

test("an answer's lifetime can follow how long it took", async () => {
  const answers = new Recent((tookMs) => (tookMs > 10 ? 60_000 : 0));
  await answers.get("slow", () => sleep(20, "first"));
  await sleep(5);
  expect(await answers.get("slow", async () => "second")).toBe("first");
});

test("a failure is not kept", async () => {
  const answers = new Recent(60_000);
  await expect(answers.get("a", () => Promise.reject(new Error("away")))).rejects.toThrow("away");
  expect(await answers.get("a", async () => "back")).toBe("back");
});
