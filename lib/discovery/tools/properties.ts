import { parse } from "dot-properties";
import { isMap } from "@/lib/config/rails/rails-file";

/** Settings under dotted keys, as Java's tools have them. */
export type Properties = Readonly<Record<string, string>>;

export function parseProperties(text: string): Properties {
  return flatten(parse(text));
}

/** Nested keys are joined with dots, and a list's items with commas. */
export function flatten(data: unknown, path: readonly string[] = []): Properties {
  if (!isMap(data)) return { [path.join(".")]: [data ?? ""].flat().join(",").trim() };
  const inner = Object.entries(data).flatMap(([key, value]) =>
    Object.entries(flatten(value, [...path, key])),
  );
  return Object.fromEntries(inner);
}

/** Those below a key, without it. */
export function below(properties: Properties, key: string): Properties {
  const inner = Object.entries(properties).filter(([each]) => each.startsWith(`${key}.`));
  return Object.fromEntries(inner.map(([each, value]) => [each.slice(key.length + 1), value]));
}

/** Spring takes `out-of-order`, `outOfOrder` and `out_of_order` for the same. */
export function property(properties: Properties, key: string): string | undefined {
  const plain = (each: string) => each.replace(/[-_]/g, "").toLowerCase();
  return Object.entries(properties).findLast(([each]) => plain(each) === plain(key))?.[1];
}

export function itemsOf(list: string | undefined): string[] {
  return (list ?? "")
    .split(",")
    .map((item) => item.trim())
    .filter(Boolean);
}

export function mapValues(properties: Properties, change: (value: string) => string): Properties {
  return Object.fromEntries(Object.entries(properties).map(([key, value]) => [key, change(value)]));
}
