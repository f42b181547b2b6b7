import { useDeferredValue, useMemo, useState } from "react";
import type { SearchFieldProps } from "./search-field";

/** The items that a search field lets through, and that field's props. `textOf` must be the same at each render. */
export function useSearch<Item>(
  label: string,
  items: readonly Item[],
  textOf: (item: Item) => string,
): [readonly Item[], SearchFieldProps] {
  const [value, onChange] = useState("");
  const wanted = useDeferredValue(value).trim().toLowerCase();
  const matching = useMemo(
    () => items.filter((item) => textOf(item).toLowerCase().includes(wanted)),
    [items, textOf, wanted],
  );
  return [matching, { label, value, onChange }];
}
