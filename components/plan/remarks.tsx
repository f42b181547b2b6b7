import type { ReactNode } from "react";
import type { Remark } from "@/lib/approvals/discussion";
import { describeMoment } from "@/lib/core/words";
import { Badge } from "../ui/tone";

const VERDICTS = {
  approved: <Badge tone="good">approved</Badge>,
  "changes-asked": <Badge tone="warning">asked for changes</Badge>,
  withdrawn: <Badge>withdrew their review</Badge>,
};

interface RemarksProps {
  readonly remarks: readonly Remark[];
  /** What a remark is about, where that does not stand above it. */
  subjectOf?(remark: Remark): ReactNode;
}

export function Remarks({ remarks, subjectOf }: RemarksProps) {
  if (remarks.length === 0) return null;
  return (
    <ol className="panel wrap-anywhere divide-y divide-line">
      {remarks.map((remark) => (
        <li key={remark.key} className="flex flex-col gap-1 px-3 py-2">
          <p className="flex flex-wrap items-center gap-x-2">
            <span className="font-medium">{remark.by}</span>
            {remark.verdict && VERDICTS[remark.verdict]}
            <span className="text-muted text-xs">{describeMoment(remark.at)}</span>
          </p>
          {subjectOf?.(remark)}
          <p className="whitespace-pre-wrap empty:hidden">{remark.text}</p>
        </li>
      ))}
    </ol>
  );
}
