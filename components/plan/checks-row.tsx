import { useQuery } from "@tanstack/react-query";
import { messageOf } from "@/lib/core/errors";
import { countOf } from "@/lib/core/words";
import type { Preflight } from "@/lib/hazards/check-rows";
import { describeSession } from "@/lib/hazards/describe-session";
import { fetchValue } from "../shell/fetch-value";
import { VerdictRow } from "./verdict-row";

const KEPT_MS = 60_000;

/** They may scan tables, so they are not repeated with each click on the page. */
export function useChecks(planId: number, enabled: boolean) {
  return useQuery({
    queryKey: ["checks", planId],
    queryFn: ({ signal }) => fetchValue<Preflight>(`/api/plans/${planId}/checks`, signal),
    enabled,
    staleTime: KEPT_MS,
    refetchOnWindowFocus: false,
  });
}

/** What the target's rows and sessions say, right now. */
export function ChecksRow({ checks, error }: { checks?: Preflight; error: Error | null }) {
  if (error) {
    return (
      <VerdictRow tone="warning" label="Right now">
        The rows could not be checked: {messageOf(error)}
      </VerdictRow>
    );
  }
  if (!checks) return <VerdictRow label="Right now">Checking the rows and the open transactions…</VerdictRow>;

  const { rows, longTransactions } = checks;
  const doubtful = rows.filter(({ outcome }) => outcome !== "fits");
  const passed = rows.length - doubtful.length;
  const otherwise = doubtful.length + longTransactions.length > 0 ? "warning" : "good";
  const willFail = doubtful.some(({ outcome }) => outcome === "misfits");
  return (
    <VerdictRow tone={willFail ? "danger" : otherwise} label="Right now">
      {doubtful.map(({ text, version }) => (
        <p key={version + text}>
          {text} {version && <span className="text-muted">Version {version}.</span>}
        </p>
      ))}
      {longTransactions.map((other) => (
        <p key={other.id}>A long transaction may hold it up: {describeSession(other)}.</p>
      ))}
      <p>
        {passed > 0 && `The rows pass ${countOf(passed, "check")}. `}
        {longTransactions.length === 0 && "No long transaction was seen."}
      </p>
    </VerdictRow>
  );
}
