import { z } from "zod";
import type { Direction } from "../migration";

/** What ruby/signalbox/recorder.rb can be asked to do. */
export type RecorderCommand =
  | { readonly do: "greet" | "create_history"; readonly with: Record<string, never> }
  | { readonly do: "connect"; readonly with: { readonly folders: readonly string[] } }
  | { readonly do: "execute"; readonly with: { readonly statements: readonly string[] } }
  | {
      readonly do: "migrate";
      readonly with: { readonly direction: Direction; readonly version: string; readonly file: string };
    };

const line = z
  .number()
  .nullish()
  .transform((value) => value ?? undefined);
const flag = z.boolean().default(false);

const heard = z.object({
  sql: z.string(),
  /** Each as a literal, or null if it has no literal form. */
  binds: z.array(z.string().nullable()).default([]),
  line,
  /** Active Record's own question about the schema or the session. */
  internal: flag,
  /** Sent by a method whose purpose is to return rows, rather than by `execute`. */
  fetched: flag,
  failed: flag,
  /** The error of one that failed. */
  complaint: z.string().nullish(),
  /** Sent on another connection than the migration's. */
  elsewhere: flag,
  /** Not a statement: the migration took the driver's connection, where nothing can be heard. */
  unheard: flag,
  /** What the database generated for an INSERT, such as its id. */
  returned: z.array(z.string()).default([]),
});

const greeting = z.object({
  version: z.string(),
  environment: z.string(),
  historyTable: z.string(),
  metadataTable: z.string(),
});
const rubyError = z.object({ name: z.string(), message: z.string(), line });

export const answerShape = z.object({
  heard: z.array(heard),
  greeting: greeting.nullish(),
  error: rubyError.optional(),
});

export type Heard = z.infer<typeof heard>;
export type Greeting = z.infer<typeof greeting>;
export type RubyError = z.infer<typeof rubyError>;
export type Answer = z.infer<typeof answerShape>;
