import { LoaderCircle } from "lucide-react";
import type { ReactNode } from "react";

export function Spinner() {
  return <LoaderCircle aria-hidden className="size-4 shrink-0 motion-safe:animate-spin" />;
}

export function Loading({ children }: { children: ReactNode }) {
  return (
    <p role="status" className="flex items-center justify-center gap-2 py-16 text-muted">
      <Spinner />
      {children}…
    </p>
  );
}

export function ProgressBar({ label, done, total }: { label: string; done: number; total: number }) {
  return (
    <div
      role="progressbar"
      aria-label={label}
      aria-valuenow={done}
      aria-valuemax={total}
      className="h-1.5 overflow-hidden rounded-full bg-line"
    >
      <div
        className="h-full bg-accent transition-[width]"
        style={{ width: `${(100 * done) / Math.max(1, total)}%` }}
      />
    </div>
  );
}
