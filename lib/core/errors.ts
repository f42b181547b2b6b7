import { redact } from "./secret";

/** How an error ends a command. A refusal guarantees that nothing was changed. */
export type ErrorKind = "failed" | "usage" | "refused";

/** An error as plain data: safe to store, print or send to a page. */
export interface Problem {
  readonly code: string;
  readonly kind: ErrorKind;
  /** Names the object, the cause and the state that things are in. */
  readonly message: string;
  /** Preformatted lines, such as a statement with a caret under the fault. */
  readonly excerpt?: string;
  readonly nextStep?: string;
  /** For a program or a page that acts on it. Its shape goes with the code. */
  readonly details?: unknown;
}

export class SignalboxError extends Error {
  readonly problem: Problem;

  constructor(problem: Problem) {
    const safe = redactProblem(problem);
    super(safe.message);
    this.name = "SignalboxError";
    this.problem = safe;
  }
}

function redactProblem(problem: Problem): Problem {
  return {
    ...problem,
    message: redact(problem.message),
    excerpt: problem.excerpt && redact(problem.excerpt),
    nextStep: problem.nextStep && redact(problem.nextStep),
  };
}

export function failure(code: string, message: string, nextStep?: string): SignalboxError {
  return new SignalboxError({ code, kind: "failed", message, nextStep });
}

export function usageError(code: string, message: string, nextStep?: string): SignalboxError {
  return new SignalboxError({ code, kind: "usage", message, nextStep });
}

export function refusal(code: string, message: string, nextStep?: string): SignalboxError {
  return new SignalboxError({ code, kind: "refused", message, nextStep });
}

export function messageOf(error: unknown): string {
  // Node reports a host with several addresses as an AggregateError whose own message is empty.
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a system or driver error, such as ENOENT. */
export function codeOf(error: unknown): string | undefined {
  if (error instanceof Error && "code" in error && typeof error.code === "string") return error.code;
  return undefined;
}

export function toProblem(error: unknown): Problem {
  // Not instanceof: Next.js bundles this module once for each route, and the bundles share pools.
  if (error instanceof Error && error.name === "SignalboxError") return (error as SignalboxError).problem;
  return { code: "unexpected", kind: "failed", message: redact(messageOf(error)) };
}

export function formatProblem({ code, message, excerpt, nextStep }: Problem): string {
  const details = [excerpt, nextStep].flatMap((text) => (text ? text.split("\n") : []));
  return [`${code}: ${message}`, ...details.map((line) => `  ${line}`)].join("\n");
}

/** A result that can cross to the browser, where a thrown error would lose its message. */
export type Outcome<Value> =
  | { readonly value: Value; readonly problem?: undefined }
  | { readonly value?: undefined; readonly problem: Problem };

export async function outcomeOf<Value>(work: () => Value | Promise<Value>): Promise<Outcome<Value>> {
  try {
    return { value: await work() };
  } catch (error) {
    return { problem: toProblem(error) };
  }
}

export function unwrap<Value>(outcome: Outcome<Value>): Value {
  if (outcome.problem) throw new SignalboxError(outcome.problem);
  return outcome.value;
}
