import type { ReactNode } from "react";
import { Spinner } from "../ui/loading";
import { type Tone, ToneIcon } from "../ui/tone";

/** With no tone, the answer is not yet known. */
export function VerdictRow({ tone, label, children }: { tone?: Tone; label: string; children: ReactNode }) {
  return (
    <div className="flex gap-x-3 gap-y-0.5 px-4 py-2.5 max-sm:flex-col">
      <h2 className="flex w-32 shrink-0 items-start gap-2 font-medium">
        {tone ? <ToneIcon tone={tone} /> : <Spinner />}
        {label}
      </h2>
      <div className="wrap-anywhere min-w-0 flex-1 max-sm:pl-6">{children}</div>
    </div>
  );
}
