import { lineAt } from "@/lib/core/excerpt";
import { countOf, withMarksShown } from "@/lib/core/words";
import { CodeLines, plainLines } from "../code/code-lines";
import { LONGEST_INPUT } from "./step-excerpt";

const LINES_SHOWN = 10;

/** The start of what a `COPY … FROM stdin` is fed. Lines are counted, since a row of CSV may take several. */
export function CopiedRows({ input }: { input: string }) {
  const total = lineAt(input, input.length) - 1;
  const shown = input.slice(0, LONGEST_INPUT).split("\n", Math.min(total, LINES_SHOWN)).join("\n");
  const isWhole = shown.length + 1 >= input.length;
  return (
    <figure className="mx-3 mt-1 rounded-md bg-subtle py-1">
      <figcaption className="px-3 text-muted text-xs/5">
        It is fed {countOf(total, "line")} of data.{" "}
        {!isWhole && "This is their start. Download the SQL to read them all."}
      </figcaption>
      {total > 0 && <CodeLines lines={plainLines(withMarksShown(isWhole ? shown : `${shown} …`))} />}
    </figure>
  );
}
