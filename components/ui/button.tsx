import Link from "next/link";
import type { ComponentProps } from "react";
import { Spinner } from "./loading";

const SHAPE =
  "inline-flex h-8 w-fit shrink-0 cursor-pointer items-center justify-center gap-1.5 whitespace-nowrap rounded-md border px-3 font-medium disabled:cursor-not-allowed disabled:opacity-50 aria-disabled:cursor-wait aria-disabled:opacity-50";

const LOOKS = {
  plain: "border-line bg-page enabled:hover:bg-subtle",
  primary: "border-transparent bg-accent text-page enabled:hover:opacity-90",
  danger: "border-transparent bg-danger text-page enabled:hover:opacity-90",
  quiet: "border-transparent text-accent enabled:hover:bg-accent-soft",
};

export interface ButtonProps extends ComponentProps<"button"> {
  readonly look?: keyof typeof LOOKS;
  readonly busy?: boolean;
}

export function Button({ look = "plain", busy, onClick, children, ...rest }: ButtonProps) {
  // A busy button is not `disabled`, which would take the keyboard's focus from it.
  return (
    <button
      type="button"
      aria-disabled={busy || undefined}
      onClick={busy ? (event) => event.preventDefault() : onClick}
      className={`${SHAPE} ${LOOKS[look]}`}
      {...rest}
    >
      {busy && <Spinner />}
      {children}
    </button>
  );
}

export function LinkButton(props: ComponentProps<typeof Link>) {
  return <Link className={`${SHAPE} border-line bg-page hover:bg-subtle`} {...props} />;
}
