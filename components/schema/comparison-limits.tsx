import type { SchemaPair } from "@/lib/compare/read-pair";
import { Notice } from "../ui/tone";
import { NotComparedNotice } from "./not-compared-notice";

export function ComparisonLimits({ notes, notCompared }: Pick<SchemaPair, "notes" | "notCompared">) {
  return (
    <>
      {notes.map((note) => (
        <Notice key={note} tone="neutral">
          {note}
        </Notice>
      ))}
      <NotComparedNotice objects={notCompared} />
    </>
  );
}
