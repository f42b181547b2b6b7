import type { TableSize } from "@/lib/dialects/dialect";
import type { Sighting } from "./find-hazards";
import type { Hazard } from "./hazard";

/** About where going through a table starts to take longer than a request may wait. */
const LARGE: TableSize = { rows: 100_000, bytes: 100e6 };

/** Puts the table's size into the words, and makes a danger of blocking a large one. */
export function weigh({ describe, ...hazard }: Sighting, sizes: ReadonlyMap<string, TableSize>): Hazard {
  const size = sizes.get(hazard.table ?? "");
  const isLarge = size && (size.rows >= LARGE.rows || size.bytes >= LARGE.bytes);
  const name = `${hazard.table ?? "a table"}${size ? ` (${describeSize(size)})` : ""}`;
  return {
    ...hazard,
    severity: hazard.isBlocking && isLarge ? "danger" : hazard.severity,
    consequence: describe(name),
  };
}

/** To two digits: the numbers are the server's estimates. */
export function describeSize({ bytes, rows }: TableSize): string {
  const rounded = (value: number, units: readonly string[]) => {
    const near = Number(value.toPrecision(2));
    const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, near)) / 3));
    return `${Number((near / 1000 ** power).toPrecision(2))}${units[power]}`;
  };
  const count = rounded(rows, ["", " thousand", " million", " billion"]);
  return `${rounded(bytes, [" bytes", " kB", " MB", " GB", " TB"])}, ${count} ${rows === 1 ? "row" : "rows"}`;
}
