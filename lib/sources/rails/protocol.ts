import { z } from "zod";
import type { Direction } from "../migration";

/** What ruby/signalbox/recorder.rb can be asked to do. */
export type RecorderCommand =
  | { readonly do: "create_history" | "go_live"; readonly with: Record<string, never> }
  | {
      readonly do: "greet";
      readonly with: Record<"database" | "environment" | "adapter" | "history_table" | "venue", string> & {
        readonly variables: Readonly<Record<string, string>>;
      };
    }
  | {
      readonly do: "connect";
      readonly with: {
        readonly folders: readonly string[];
        readonly options?: unknown;
        readonly engine?: string;
      };
    }
  | { readonly do: "execute"; readonly with: { readonly statements: readonly string[] } }
  | { readonly do: "select"; readonly with: { readonly sql: string } }
  | { readonly do: "load_file"; readonly with: { readonly file: string } }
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
  value: z.string().nullish(),
  error: rubyError.optional(),
  /** What the code asked for that only its application has, whether or not it rescued the error. */
  missed: z.object({ name: z.string(), line }).nullish(),
});

/** What Ruby asks in turn: the bundled one for its sessions, and any that is live to have its statements noted. */
export const requestShape = z.discriminatedUnion("do", [
  z.object({ do: z.literal("open"), dialect: z.string() }),
  z.object({ do: z.literal("query"), id: z.number(), sql: z.string(), values: z.array(z.unknown()) }),
  z.object({ do: z.literal("close"), id: z.number() }),
  z.object({ do: z.literal("hear"), heard: z.array(heard) }),
]);

export type Heard = z.infer<typeof heard>;
export type Greeting = z.infer<typeof greeting>;
export type Answer = z.infer<typeof answerShape>;
export type BridgeRequest = Exclude<z.infer<typeof requestShape>, { do: "hear" }>;
