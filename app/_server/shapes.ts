import { z } from "zod";
import { storable } from "@/lib/core/typed-text";

// The store could keep these in a request, but could not search it afterwards.
const text = z
  .string()
  .refine((value) => storable(value) === value, "holds a character that cannot be stored");

const rows = z.enum(["copy", "code"]).optional();

const groupOf = text.optional();

export const planInput = z.object({
  target: text,
  request: z.discriminatedUnion("origin", [
    z.object({
      origin: z.literal("migrations"),
      to: text.optional(),
      rows,
      generateRollback: z.boolean().optional(),
      groupOf,
    }),
    z.object({ origin: z.literal("rollback"), steps: z.int().min(1), rows, groupOf }),
    z.object({ origin: z.literal("seeds"), groupOf }),
    z.object({
      origin: z.literal("mark"),
      to: text.optional(),
      only: text.optional(),
      as: z.enum(["applied", "undone"]).optional(),
      groupOf,
    }),
    z.object({
      origin: z.literal("copy"),
      from: text,
      tables: z.array(text),
      encrypt: z.array(text).optional(),
    }),
    z.object({
      origin: z.literal("diff"),
      like: text,
      omissions: z.object({ owners: z.boolean(), grants: z.boolean(), patterns: z.array(text) }).partial(),
      renames: z.array(z.object({ from: text, to: text })).optional(),
      only: z.array(text).optional(),
    }),
  ]),
  afresh: z.union([z.boolean(), z.literal("unless-protected")]).optional(),
});

export const consent = z.object({
  accepted: z.array(z.string()).default([]),
  override: z.string().optional(),
  at: z.iso
    .datetime({ offset: true })
    .transform((written) => new Date(written))
    .optional(),
});

/** A name as signalbox.yml allows it, or `*`. */
export const environment = z.string().regex(/^(?:\*|[\p{L}\p{N}_.-]{1,100})$/u);
