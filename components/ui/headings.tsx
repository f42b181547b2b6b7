import type { ReactNode } from "react";

interface PageHeadingProps {
  readonly title: ReactNode;
  /** The line below the title. */
  readonly children?: ReactNode;
  readonly actions?: ReactNode;
}

export function PageHeading({ title, children, actions }: PageHeadingProps) {
  return (
    <div className="flex flex-wrap items-start justify-between gap-3">
      <div className="wrap-anywhere min-w-0">
        <h1 className="font-semibold text-xl">{title}</h1>
        {children && (
          <div className="mt-1 flex flex-wrap items-center gap-x-4 gap-y-1 text-muted">{children}</div>
        )}
      </div>
      {actions}
    </div>
  );
}

export function Section({
  title,
  actions,
  children,
}: {
  title: string;
  actions?: ReactNode;
  children: ReactNode;
}) {
  return (
    <section aria-label={title} className="flex min-w-0 flex-col gap-2">
      <div className="flex flex-wrap items-center justify-between gap-2">
        <h2 className="font-semibold text-base">{title}</h2>
        {actions}
      </div>
      {children}
    </section>
  );
}
