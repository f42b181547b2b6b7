import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useEffect, useState } from "react";
import { queryOf } from "@/lib/core/links";
import type { Found } from "@/lib/server/search";
import { fetchValue } from "../shell/fetch-value";

const TYPING_PAUSE_MS = 100;
const ASK_AGAIN_MS = 700;

export interface Finding {
  readonly found?: Found;
  readonly error: Error | null;
  /** False while what is shown was found for an earlier text. */
  readonly isCurrent: boolean;
}

export function useFound(text: string): Finding {
  const [asked, setAsked] = useState(text);
  useEffect(() => {
    const pause = window.setTimeout(() => setAsked(text), TYPING_PAUSE_MS);
    return () => window.clearTimeout(pause);
  }, [text]);
  const { data, error, isPending, isPlaceholderData } = useQuery({
    queryKey: ["search", asked],
    queryFn: ({ signal }) => fetchValue<Found>(`/api/search?${queryOf({ q: asked })}`, signal),
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) => (state.data?.awaited.length && !state.error ? ASK_AGAIN_MS : false),
    gcTime: 0,
  });
  return { found: data, error, isCurrent: asked === text && !isPending && !isPlaceholderData };
}
