"use client";

import { skipToken, useQuery, useQueryClient } from "@tanstack/react-query";
import type { StatusSummary } from "@/lib/targets/status-summary";
import { fetchRoute } from "../shell/fetch-value";

const REFRESH_MS = 15_000;

const keyOf = (target: string) => ["status", target];

/** Keeps every target's status fresh. Returns the error, if Signalbox itself cannot be asked. */
export function useStatusFeed(): Error | null {
  const client = useQueryClient();
  const { error } = useQuery({
    queryKey: ["statuses"],
    refetchInterval: REFRESH_MS,
    async queryFn({ signal }) {
      for await (const line of linesOf(await fetchRoute("/api/statuses", signal))) {
        const summary: StatusSummary = JSON.parse(line);
        client.setQueryData(keyOf(summary.target), summary);
      }
      return null;
    },
  });
  return error;
}

export function useStatus(target: string): StatusSummary | undefined {
  // Dropped on leaving, so that nobody comes back from a run to the count from before it.
  return useQuery<StatusSummary>({ queryKey: keyOf(target), queryFn: skipToken, gcTime: 0 }).data;
}

async function* linesOf({ body }: Response): AsyncGenerator<string> {
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    const lines = (unfinished + chunk.value).split("\n");
    unfinished = lines.pop() ?? "";
    yield* lines;
  }
}
