// biome-ignore-all lint/suspicious/noArrayIndexKey: lines and tokens have no identity but their place.

import type { CSSProperties } from "react";

export type CodeLine = readonly { readonly content: string; readonly color?: string }[];

interface CodeLinesProps {
  readonly lines: readonly CodeLine[];
  readonly numbered?: boolean;
  readonly firstLine?: number;
  /** Background classes, by line number. */
  readonly tints?: ReadonlyMap<number, string>;
}

export function plainLines(text: string): CodeLine[] {
  return text.split("\n").map((content) => [{ content }]);
}

/** Long lines wrap: the end of a statement must not hide beyond the edge. */
export function CodeLines({ lines, numbered, firstLine = 1, tints }: CodeLinesProps) {
  const digits = String(firstLine + lines.length).length;
  const style = { "--gutter": `${Math.max(digits, 3) + 3}ch` } as CSSProperties;
  return (
    <pre
      style={numbered ? style : undefined}
      className="wrap-anywhere whitespace-pre-wrap font-mono text-xs/5"
    >
      {lines.map((tokens, index) => (
        <div
          key={index}
          data-line={firstLine + index}
          className={`min-h-5 pr-3 ${numbered ? "numbered-line" : "pl-3"} ${tints?.get(firstLine + index) ?? ""}`}
        >
          {tokens.map(({ content, color }, at) =>
            color ? (
              <span key={at} style={{ color }}>
                {content}
              </span>
            ) : (
              content
            ),
          )}
        </div>
      ))}
    </pre>
  );
}
