import { countOf } from "@/lib/core/words";
import type { RunProgress } from "@/lib/runs/watch-run";
import { ChangeBrowser } from "../compare/change-browser";
import { Notice } from "../ui/tone";

/** For a run that has applied its plan. */
export function Verified({ run: { done, target, verification } }: { run: RunProgress }) {
  const { verified, doubt, differences = [] } = verification ?? {};
  return (
    <>
      <Notice tone={doubt ? "warning" : "good"}>
        Done. {countOf(done, "statement")} ran on {target}.{" "}
        {verified && "Its schema is the one that was rehearsed."}
        {doubt && `It is not verified: ${doubt}.`}
      </Notice>
      {differences.length > 0 && <ChangeBrowser changes={differences} sides={["As rehearsed", "As found"]} />}
    </>
  );
}
