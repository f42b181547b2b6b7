"use client";

import { useQuery } from "@tanstack/react-query";
import Link from "next/link";
import { paths } from "@/lib/core/links";
import { countOf, describeMoment } from "@/lib/core/words";
import type { DriftSummary } from "@/lib/drift/stored-check";
import { fetchValue } from "../shell/fetch-value";
import { Badge, type Tone } from "../ui/tone";

const REFRESH_MS = 4000;

const summaries = {
  queryKey: ["drift summaries"],
  queryFn: ({ signal }: { signal: AbortSignal }) => fetchValue<DriftSummary[]>("/api/drift", signal),
  gcTime: 0,
};

/** Keeps every badge fresh with one request. */
export function useDriftFeed(): void {
  useQuery({ ...summaries, refetchInterval: REFRESH_MS, notifyOnChangeProps: [] });
}

export function DriftBadge({ target }: { target: string }) {
  const { data: summary } = useQuery({
    ...summaries,
    enabled: false,
    select: (all) => all.find((each) => each.target === target),
  });
  const { tone, text } = describe(summary);
  return (
    <Link
      href={paths.drift(target)}
      prefetch={false}
      title={summary?.checkedAt && `Checked on ${describeMoment(summary.checkedAt)}`}
      className="inline-flex min-h-6 items-center hover:opacity-80"
    >
      <Badge tone={tone}>{text}</Badge>
    </Link>
  );
}

function describe(summary: DriftSummary | undefined): { tone: Tone; text: string } {
  if (summary?.differences)
    return { tone: "warning", text: `drift in ${countOf(summary.differences, "place")}` };
  if (summary?.differences === 0) return { tone: "neutral", text: "no drift" };
  if (summary?.isChecking) return { tone: "neutral", text: "checking for drift" };
  return { tone: "neutral", text: summary?.problem ? "drift unknown" : "drift not checked" };
}
