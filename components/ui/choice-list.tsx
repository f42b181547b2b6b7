import type { ReactNode } from "react";

/** Things that can be done, each explained beside its button. */
export function ChoiceList({ children }: { children: ReactNode }) {
  return <ul className="panel divide-y divide-line">{children}</ul>;
}

export function Choice({ button, children }: { button: ReactNode; children: ReactNode }) {
  return (
    <li className="flex flex-wrap items-center justify-between gap-x-6 gap-y-2 px-4 py-3">
      <p className="wrap-anywhere min-w-0 flex-1 basis-64">{children}</p>
      {button}
    </li>
  );
}
