import type { Measurement } from "./measure";

export function show(label: string, { seconds, megabytes }: Measurement): void {
  const memory = megabytes === undefined ? "" : `${megabytes.toFixed(0).padStart(7)} MB`;
  console.log(`  ${label.padEnd(36)}${seconds.toFixed(2).padStart(7)} s${memory}`);
}

export function judge(label: string, value: number, limit: number): void {
  // What could not be measured is NaN, and is not within.
  const isWithin = value <= limit;
  const verdict = `${isWithin ? "within" : "OVER"} ${limit.toFixed(2)}`;
  console.log(`  ${label.padEnd(36)}${value.toFixed(2).padStart(7)}    ${verdict}`);
  if (!isWithin) process.exitCode = 1;
}
