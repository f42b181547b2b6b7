import type { Hazard } from "@/lib/hazards/hazard";
import { Code } from "../code/code";
import { Notice } from "../ui/tone";

export function HazardNotice({
  hazard: { rule, severity, consequence, advice, safeWay, isObserved },
}: {
  hazard: Hazard;
}) {
  return (
    <Notice tone={severity}>
      <p className="font-medium">
        {rule}: {consequence}
      </p>
      {isObserved && "Seen in rehearsal. "}
      {advice}
      {safeWay && (
        <details className="mt-1">
          <summary className="cursor-pointer font-medium">The safe way</summary>
          <div className="panel mt-1 flex flex-col gap-2 py-2">
            <Code text={safeWay.sql} />
            <Code text={safeWay.rails} language="ruby" />
          </div>
        </details>
      )}
    </Notice>
  );
}
