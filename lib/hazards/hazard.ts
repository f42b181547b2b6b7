import type { SafeWay, Severity } from "@/lib/dialects/hazards/rule";

export interface Hazard {
  readonly rule: string;
  readonly severity: Severity;
  readonly table?: string;
  readonly version: string;
  /** An index into the statements of that version's step, or -1 for the step as a whole. */
  readonly statement: number;
  readonly line?: number;
  readonly consequence: string;
  readonly advice: string;
  readonly safeWay?: SafeWay;
  /** It was seen in rehearsal, and not read from the text. */
  readonly isObserved?: boolean;
  /** It holds up traffic, and loses no data. */
  readonly isBlocking?: boolean;
}

export interface SilencedHazard extends Hazard {
  /** As the comment gives it. */
  readonly reason: string;
}

export function losesData({ severity, isBlocking, rule }: Hazard): boolean {
  return (severity === "danger" && !isBlocking && rule !== "schema-differs") || rule === "update-rows";
}
