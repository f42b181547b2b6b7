import { failure, type Outcome, unwrap } from "@/lib/core/errors";

export function unanswered(): Error {
  return failure(
    "no_answer",
    "Signalbox did not answer.",
    "Check that it is still running, then reload the page.",
  );
}

/** The response of one of the dashboard's own routes, or the problem that it reports, thrown. */
export async function fetchRoute(path: string, signal?: AbortSignal): Promise<Response> {
  const response = await fetch(path, { signal }).catch(() => undefined);
  if (response?.ok) return response;
  const outcome: Outcome<never> | undefined = await response?.json().catch(() => undefined);
  if (!outcome) throw unanswered();
  return unwrap(outcome);
}

export async function fetchValue<Value>(path: string, signal: AbortSignal): Promise<Value> {
  const response = await fetchRoute(path, signal);
  return unwrap<Value>(await response.json());
}

export async function actionValue<Value>(outcome: Promise<Outcome<Value>>): Promise<Value> {
  return unwrap(await outcome.catch(() => Promise.reject(unanswered())));
}
