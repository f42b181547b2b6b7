import { z } from "zod";

export const FORMATS = ["sql", "rails"] as const;

const name = z.string().regex(/^[\p{L}\p{N}_][\p{L}\p{N}_.-]*$/u);
const text = z.string().min(1, "must not be empty");
const textList = z.preprocess((value) => (typeof value === "string" ? [value] : value), z.array(text));
const scalar = z.union([z.string(), z.number(), z.boolean()], "must be text").transform(String);

/** YAML reads a key with nothing after it as null. */
function mapOf<Value extends z.ZodType>(value: Value) {
  return z.preprocess((entries) => entries ?? {}, z.record(name, value));
}

const target = z.preprocess(
  (value) => (typeof value === "string" ? { url: value } : value),
  z.strictObject({
    url: text,
    after_connect: textList.default([]),
    search_path: textList.optional(),
    extension_schema: text.optional(),
    history: z.literal("target").optional(),
  }),
);

const SECONDS: Readonly<Record<string, number>> = { s: 1, m: 60, h: 3600, d: 86_400 };

/** In seconds. */
const period = z
  .string("must be a time such as 30m, or off")
  .regex(/^(?:[1-9]\d{0,5}[smhd]|off)$/, "must be a time such as 30m, or off")
  .transform((written) =>
    written === "off" ? 0 : Number.parseInt(written, 10) * (SECONDS[written.slice(-1)] ?? 1),
  );

const drift = z.strictObject({
  every: period.prefault("1h"),
  ignore: textList.default([]),
  ignore_grants: z.boolean("must be true or false").default(false),
});

const database = z.strictObject({
  migrations: textList.default([]),
  format: z.enum(FORMATS).optional(),
  history_table: text.optional(),
  rails: z.strictObject({ app: text, env: z.record(z.string(), scalar).default({}) }).optional(),
  schema: text.optional(),
  drift: drift.prefault({}),
  targets: mapOf(target),
});

const environment = z.preprocess(
  (value) => value ?? {},
  z.strictObject({
    approvals: z.int("must be a whole number").min(0, "must be 0 or more").optional(),
    author_may_approve: z.boolean("must be true or false").default(false),
    after: text.optional(),
  }),
);

export const WEBHOOK_EVENTS = [
  "review_asked",
  "approved",
  "finished",
  "failed",
  "drift",
  "override",
] as const;

const webhook = z.strictObject({
  url: text,
  secret: text,
  events: z.array(z.enum(WEBHOOK_EVENTS)).default([...WEBHOOK_EVENTS]),
});

export const configShape = z.strictObject({
  environments: mapOf(environment),
  scratch: z.strictObject({ postgres: text.optional(), mysql: text.optional() }).nullish(),
  databases: mapOf(database),
  webhooks: mapOf(webhook),
});

export type Config = z.infer<typeof configShape>;
export type DatabaseConfig = z.infer<typeof database>;
export type TargetConfig = z.infer<typeof target>;

/** For suggesting what a mistyped key meant. */
export const KNOWN_KEYS = [
  configShape,
  database,
  target.out,
  drift,
  webhook,
  environment.out,
  database.shape.rails.unwrap(),
].flatMap(({ shape }) => Object.keys(shape));
