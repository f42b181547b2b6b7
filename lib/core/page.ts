export interface Page<Item> {
  readonly items: readonly Item[];
  /** From one. */
  readonly number: number;
  readonly pages: number;
  readonly total: number;
}

/** A number beyond either end gives the nearest page. */
export function pageOf<Item>(all: readonly Item[], wanted: number, size: number): Page<Item> {
  const pages = Math.max(1, Math.ceil(all.length / size));
  const number = Math.min(Math.max(1, wanted), pages);
  return { items: all.slice((number - 1) * size, number * size), number, pages, total: all.length };
}
