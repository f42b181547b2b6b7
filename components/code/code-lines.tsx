// biome-ignore-all lint/suspicious/noArrayIndexKey: lines and tokens have no identity but their place.

export type CodeLine = readonly { readonly content: string; readonly color?: string }[];

interface CodeLinesProps {
  readonly lines: readonly CodeLine[];
  readonly numbered?: boolean;
  /** Background classes, by line number. */
  readonly tints?: ReadonlyMap<number, string>;
}

export function plainLines(text: string): CodeLine[] {
  return text.split("\n").map((content) => [{ content }]);
}

/** Long lines wrap: the end of a statement must not hide beyond the edge. */
export function CodeLines({ lines, numbered, tints }: CodeLinesProps) {
  const gutter =
    "before:-ml-9 before:inline-block before:w-9 before:pr-3 before:text-right before:text-muted before:content-[attr(data-line)] pl-10";
  return (
    <pre className="wrap-anywhere whitespace-pre-wrap font-mono text-xs/5">
      {lines.map((tokens, index) => (
        <div
          key={index}
          data-line={index + 1}
          className={`min-h-5 pr-3 ${numbered ? gutter : "pl-3"} ${tints?.get(index + 1) ?? ""}`}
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
