import type { ReactNode } from "react";

export function Empty({ title, children }: { title: string; children: ReactNode }) {
  return (
    <div className="rounded-lg border border-line border-dashed px-4 py-8 text-center">
      <p className="font-medium">{title}</p>
      <div className="wrap-anywhere mt-1 text-muted">{children}</div>
    </div>
  );
}
