import { codeOf, failure, type Problem, SignalboxError, usageError } from "@/lib/core/errors";
import { isLoopback } from "@/lib/core/network";
import { Secret } from "@/lib/core/secret";

export interface ServerAccess {
  readonly server: string;
  readonly token?: string;
}

/** Asks the API. With a body it is a POST. */
export type AskServer = <Answer>(path: string, body?: unknown) => Promise<Answer>;

export function apiClient({ server, token }: ServerAccess): AskServer {
  const origin = originOf(server);
  if (!token || !/^[\w-]+$/.test(token.trim())) {
    throw usageError(
      "no_token",
      "--server needs a token.",
      "Make one under Account in the dashboard, and put it in SIGNALBOX_TOKEN.",
    );
  }
  const headers = {
    authorization: `Bearer ${new Secret(token.trim()).reveal()}`,
    "content-type": "application/json",
  };

  return async <Answer>(path: string, body?: unknown) => {
    const request = {
      method: body ? "POST" : "GET",
      headers,
      body: JSON.stringify(body),
      redirect: "manual",
    } as const;
    const response = await fetch(`${origin}/api/v1/${path}`, request).catch((error: Error) => {
      throw failure(
        "unreachable",
        `${origin} cannot be reached (${codeOf(error.cause) ?? error.message}).`,
        "Check --server.",
      );
    });
    const answer: { problem?: Problem } | undefined = await response.json().catch(() => undefined);
    if (answer && response.ok) return answer as Answer;
    if (answer?.problem) throw new SignalboxError(answer.problem);
    throw failure(
      "unreachable",
      `${origin} answered ${response.status}, and not as Signalbox does.`,
      "Check that --server is the dashboard's SIGNALBOX_URL.",
    );
  };
}

function originOf(server: string): string {
  const url = URL.canParse(server) ? new URL(server) : undefined;
  if (url?.protocol === "https:" || (url?.protocol === "http:" && isLoopback(url.hostname)))
    return url.origin;
  throw usageError(
    "bad_url",
    "--server must be an https:// address, or http:// on this machine.",
    "Anything else would send the token in the clear.",
  );
}
