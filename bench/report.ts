import type { Measurement } from "./measure";

export function show(label: string, { seconds, megabytes }: Measurement): void {
  const memory = megabytes === undefined ? "" : `${megabytes.toFixed(0).padStart(7)} MB`;
  console.log(`  ${label.padEnd(36)}${seconds.toFixed(2).padStart(7)} s${memory}`);
}

export function judge(label: string, value: number, limit: number): void {
  console.log(
    `  ${label.padEnd(36)}${value.toFixed(2).padStart(7)}    ${value <= limit ? "within" : "OVER"} ${limit.toFixed(2)}`,
  );
  if (value > limit) process.exitCode = 1;
}
