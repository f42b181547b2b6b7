import { setTimeout as sleep } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { SharedAnswers } from "./shared-answers";

test("a crowd gets one answer to each question, and a later caller a new one", async () => {
  const answers = new SharedAnswers();
  let asked = 0;
  const get = (question) => answers.get(question, () => sleep(5, ++asked));

  expect(await Promise.all([get("a"), get("a"), get("b")])).toEqual([1, 1, 2]);
  expect(await get("b")).toBe(2);
  await vi.waitFor(async () => expect(await get("a")).toBe(3), { timeout: 15_000 });
});

test("a failure is not kept", async () => {
  const answers = new SharedAnswers();
  await expect(answers.get("a", () => Promise.reject(new Error("away")))).rejects.toThrow("away");
  expect(await answers.get("a", async () => "back")).toBe("back");
});
