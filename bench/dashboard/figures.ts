/** The value that this share of the values do not exceed. */
export function quantile(values: readonly number[], share: number): number {
  const value = values.toSorted((left, right) => left - right)[Math.ceil(share * values.length) - 1];
  if (value === undefined) throw new Error("Nothing was measured.");
  return value;
}

export function middle(values: readonly number[]): number {
  return quantile(values, 0.5);
}

export function note(label: string, value: number, unit = ""): void {
  console.log(`  ${label.padEnd(36)}${value.toFixed(0).padStart(7)} ${unit}`.trimEnd());
}
