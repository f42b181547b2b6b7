import type { Hazard, SilencedHazard } from "./hazard";

const ALLOW = /(?:--|#)\s*signalbox:allow\s+([a-z-]+)[\s:,-]*(.*)/;
const COMMENT_LINE = /^\s*(?:--|#)/;

/** Sets apart those that a comment allows, with a reason, on the statement's line or just above it. */
export function silence(
  hazards: readonly Hazard[],
  linesOf: (hazard: Hazard) => readonly string[],
): { hazards: Hazard[]; silenced: SilencedHazard[] } {
  const sorted: ReturnType<typeof silence> = { hazards: [], silenced: [] };
  for (const hazard of hazards) {
    const reason = reasonFor(hazard, linesOf(hazard));
    if (reason) sorted.silenced.push({ ...hazard, reason });
    else if (reason === undefined) sorted.hazards.push(hazard);
    else
      sorted.hazards.push({
        ...hazard,
        advice: `The comment that allows this gives no reason, and does not count. ${hazard.advice}`,
      });
  }
  return sorted;
}

function reasonFor({ rule, line = 0 }: Hazard, lines: readonly string[]): string | undefined {
  for (let at = line - 1; at >= 0 && (at === line - 1 || COMMENT_LINE.test(lines[at] ?? "")); at--) {
    const [, allowed, reason] = ALLOW.exec(lines[at] ?? "") ?? [];
    if (allowed === rule) return reason?.trim();
  }
  return undefined;
}
