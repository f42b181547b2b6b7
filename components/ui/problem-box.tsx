import type { Problem } from "@/lib/core/errors";
import { Notice } from "./tone";

export function ProblemBox({ problem: { kind, code, message, excerpt, nextStep } }: { problem: Problem }) {
  const [headline, ...details] = message.split("\n");
  return (
    <div role="alert" className="text-left">
      <Notice tone={kind === "refused" ? "warning" : "danger"}>
        <p className="font-medium">{headline}</p>
        {details.length > 0 && <p className="mt-1 whitespace-pre-line">{details.join("\n")}</p>}
        {excerpt && (
          <pre className="mt-2 whitespace-pre-wrap rounded-md bg-page p-2 font-mono text-xs">{excerpt}</pre>
        )}
        {nextStep && <p className="mt-2 whitespace-pre-line">{nextStep}</p>}
        <p className="mt-2 font-mono text-muted text-xs">{code}</p>
      </Notice>
    </div>
  );
}
