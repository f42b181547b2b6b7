import type { ComponentProps } from "react";
import { countOf, withMarksShown } from "@/lib/core/words";
import { CodeLines } from "./code-lines";
import { highlight } from "./highlight";

interface CodeProps extends Omit<ComponentProps<typeof CodeLines>, "lines"> {
  readonly text: string;
  readonly language?: "sql" | "ruby";
  /** In characters. What lies beyond stays on the server. */
  readonly longest?: number;
}

const LONGEST = 200_000;

/** Each line is an element of the page, so many short lines cost more than their characters suggest. */
const MOST_LINES = 3000;

export async function Code({ text, language = "sql", longest = LONGEST, ...rest }: CodeProps) {
  const whole = text.trimEnd();
  const shown = whole.slice(0, longest).split("\n", MOST_LINES).join("\n");
  return (
    <div>
      <CodeLines lines={await highlight(withMarksShown(shown), language)} {...rest} />
      {shown.length < whole.length && (
        <p className="px-3 text-warning text-xs/5">
          … and {countOf(whole.length - shown.length, "more character")}, not shown here.
        </p>
      )}
    </div>
  );
}
