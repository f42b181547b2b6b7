import type { ReactNode } from "react";
import type { Outcome } from "@/lib/core/errors";
import { FormDialog } from "../ui/form-dialog";

interface RevocableRowProps {
  /** Completes "Revoke". */
  readonly subject: string;
  readonly consequence?: string;
  readonly children: ReactNode;
  revoke(): Promise<Outcome<void>>;
}

/** A link or a token in its list. */
export function RevocableRow({ subject, consequence, children, revoke }: RevocableRowProps) {
  return (
    <li className="flex flex-wrap items-center justify-between gap-2 px-4 py-2">
      <div className="wrap-anywhere min-w-0">{children}</div>
      <FormDialog
        opener={{ children: "Revoke…", look: "quiet", "aria-label": `Revoke ${subject}` }}
        title={`Revoke ${subject}?`}
        description={consequence}
        submitLabel="Revoke"
        look="danger"
        action={revoke}
      />
    </li>
  );
}
