import { z } from "zod";
import { usageError } from "@/lib/core/errors";

export type SearchParams = Promise<Record<string, string | string[] | undefined>>;

export interface WithId {
  readonly params: Promise<{ id: string }>;
}

export interface WithName {
  readonly params: Promise<{ name: string }>;
}

export const rowId = z.coerce
  .number()
  .int()
  .min(1)
  .max(2 ** 31 - 1);

export const pageNumber = z.coerce.number().int().min(1).optional().catch(undefined);

export function parseInput<Shape extends z.ZodType>(
  shape: Shape,
  input: unknown,
  nextStep = "Reload the page.",
): z.infer<Shape> {
  const result = shape.safeParse(input);
  if (result.success) return result.data;
  throw usageError("bad_request", `The request is not valid: ${z.prettifyError(result.error)}`, nextStep);
}

export async function idIn({ params }: WithId): Promise<number> {
  const { id } = await params;
  const result = rowId.safeParse(id);
  if (result.success) return result.data;
  throw usageError("not_found", `There is nothing with the number ${id}.`, "Check the link.");
}

/** A page is given its segments as they stand in the URL, and a route decoded. No name holds a % sign. */
export async function nameIn({ params }: WithName): Promise<string> {
  const { name } = await params;
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

export async function bodyOf<Shape extends z.ZodType>(
  request: Request,
  shape: Shape,
): Promise<z.infer<Shape>> {
  const body: unknown = await request.json().catch(() => {
    throw usageError("bad_request", "The request's body is not JSON.");
  });
  return parseInput(shape, body, "See docs/api.md for what this route takes.");
}
