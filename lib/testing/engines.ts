import { test } from "vitest";
import { DIALECTS } from "./programs";

/**
 * `test`, for a slow one whose subject is the same on every engine. It runs on the `usual` engine alone, unless that
 * is not installed or SIGNALBOX_TESTS is `all`.
 */
export function testOn(usual, dialect) {
  const isLeftOut = dialect !== usual && DIALECTS.includes(usual) && process.env.SIGNALBOX_TESTS !== "all";
  return test.skipIf(isLeftOut);
}
