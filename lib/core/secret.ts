import { processWide } from "./process-wide";

const MASK = "***";

/** A shorter password, or one plain word, would also mask ordinary names in a message. */
const DISTINCTIVE = /^(?![a-z_]*$).{6,}$|^.{16,}$/s;

const known = processWide("secrets", () => new Set<string>());

/** Text that is never printed, logged or serialised by accident. */
export class Secret {
  readonly #value: string;

  constructor(value: string) {
    this.#value = value;
    if (DISTINCTIVE.test(value)) known.add(value).add(encodeURIComponent(value));
  }

  reveal(): string {
    return this.#value;
  }

  toString(): string {
    return MASK;
  }

  toJSON(): string {
    return MASK;
  }
}

/** The last line of defence, for text that a driver or a child process wrote. */
export function redact(text: string): string {
  let safe = text.replace(/(\b[a-z][a-z0-9+]{0,40}:\/\/[^\s:/@]*:)\S*@/gi, `$1${MASK}@`);
  for (const secret of known) safe = safe.replaceAll(secret, MASK);
  return safe;
}
