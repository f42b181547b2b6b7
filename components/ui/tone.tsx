import { CircleCheck, CircleX, Info, type LucideIcon, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";

export type Tone = "good" | "warning" | "danger" | "accent" | "neutral";

const TEXT: Readonly<Record<Tone, string>> = {
  good: "text-good",
  warning: "text-warning",
  danger: "text-danger",
  accent: "text-accent",
  neutral: "text-muted",
};

export const TINT: Readonly<Record<Tone, string>> = {
  good: "bg-good-soft",
  warning: "bg-warning-soft",
  danger: "bg-danger-soft",
  accent: "bg-accent-soft",
  neutral: "bg-subtle",
};

const ICONS: Readonly<Record<Tone, LucideIcon>> = {
  good: CircleCheck,
  warning: TriangleAlert,
  danger: CircleX,
  accent: Info,
  neutral: Info,
};

/** Each tone has a shape of its own, so that colour is never the only sign. */
export function ToneIcon({ tone }: { tone: Tone }) {
  const Icon = ICONS[tone];
  return <Icon aria-hidden className={`mt-0.5 size-4 shrink-0 ${TEXT[tone]}`} />;
}

export function Badge({ tone = "neutral", children }: { tone?: Tone; children: ReactNode }) {
  return (
    <span
      className={`inline-block whitespace-nowrap rounded-full px-2 py-0.5 font-medium font-sans text-xs ${TINT[tone]} ${TEXT[tone]}`}
    >
      {children}
    </span>
  );
}

export function Notice({ tone, children }: { tone: Tone; children: ReactNode }) {
  return (
    <div className={`flex gap-2.5 rounded-lg p-3 ${TINT[tone]}`}>
      <ToneIcon tone={tone} />
      <div className="wrap-anywhere min-w-0 flex-1">{children}</div>
    </div>
  );
}
