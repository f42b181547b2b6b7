import { digestOf } from "@/lib/core/hash";
import type { PortableType } from "@/lib/dialects/transfer";

/** A value in a form that is the same on every engine, and that differs if anything of it was lost. */
export function canonical({ kind, size }: PortableType, text: string | null | undefined): string | null {
  if (text === null || text === undefined) return null;
  switch (kind) {
    case "integer":
    case "decimal":
    case "time":
    case "timestamp":
    case "instant":
      return text.includes(".") ? text.replace(/\.?0*$/, "") : text;
    case "float":
      return String(size === 4 ? Math.fround(Number(text)) : Number(text));
    case "uuid":
      return text.toLowerCase();
    case "json":
      return canonicalJson(text);
    default:
      return text;
  }
}

/** Servers order keys and set spaces as they like. A long number is kept as text, since parsing would round it. */
function canonicalJson(text: string): string {
  try {
    return digestOf(
      JSON.parse(
        text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|(-?[\d.]{16,}(?:e[+-]?\d+)?)/gi, (all, long) =>
          long ? `"#${long}"` : all,
        ),
      ),
    );
  } catch {
    return text;
  }
}
