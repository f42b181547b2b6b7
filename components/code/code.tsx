import type { ComponentProps } from "react";
import { withMarksShown } from "@/lib/core/words";
import { CodeLines } from "./code-lines";
import { highlight } from "./highlight";

interface CodeProps extends Omit<ComponentProps<typeof CodeLines>, "lines"> {
  readonly text: string;
  readonly language?: "sql" | "ruby";
}

export async function Code({ text, language = "sql", ...rest }: CodeProps) {
  return <CodeLines lines={await highlight(withMarksShown(text.trimEnd()), language)} {...rest} />;
}
