import { oneLine } from "@/lib/core/words";

const WIDTH = 97;

/** A SQL comment that stays one whatever the text holds. Long text is wrapped, and `label` hangs before it. */
export function comment(text: string, label = ""): string {
  const lines = wrap(oneLine(text), WIDTH - label.length);
  const margin = (index: number) => (index === 0 ? label : " ".repeat(label.length));
  return lines.map((line, index) => `-- ${margin(index)}${line}`.trimEnd()).join("\n");
}

function wrap(text: string, width: number): string[] {
  const [first = "", ...words] = text.split(" ");
  const lines = [first];
  for (const word of words) {
    const longer = `${lines.at(-1)} ${word}`;
    if (longer.length > width) lines.push(word);
    else lines.splice(-1, 1, longer);
  }
  return lines;
}
