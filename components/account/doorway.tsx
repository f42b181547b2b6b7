import type { ReactNode } from "react";

/** The frame of the pages that a stranger sees. */
export function Doorway({ title, children }: { title: string; children: ReactNode }) {
  return (
    <div className="panel mx-auto mt-10 flex w-full max-w-sm flex-col gap-4 p-6">
      <h1 className="font-semibold text-xl">{title}</h1>
      {children}
    </div>
  );
}
