import { expect } from "vitest";

/** For input that may be bad: what is read, or nothing after an error of our own that matches. */
export function attempt(read, message) {
  try {
    return read();
  } catch (error) {
    expect(error).toMatchObject({ name: "SignalboxError", message: expect.stringMatching(message) });
    return undefined;
  }
}
