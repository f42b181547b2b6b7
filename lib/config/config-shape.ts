import { z } from "zod";

export const FORMATS = [
  "sql",
  "rails",
  "drizzle",
  "prisma",
  "flyway",
  "golang-migrate",
  "dbmate",
  "goose",
] as const;

/** Of a database or an environment. */
export const NAME = /^[\p{L}\p{N}_][\p{L}\p{N}_.-]*$/u;

const name = z.string().regex(NAME);
const text = z.string().min(1, "must not be empty");

/** What a value may also be written as, before it is brought into its full form. For the JSON Schema. */
export const shortForms = z.registry<{ type: "string" | "null" }>();

const textList = z
  .preprocess((value) => (typeof value === "string" ? [value] : value), z.array(text))
  .register(shortForms, { type: "string" });
const scalar = z.union([z.string(), z.number(), z.boolean()], "must be text").transform(String);

/** YAML reads a key with nothing after it as null. */
function mapOf<Value extends z.ZodType>(value: Value) {
  return z
    .preprocess((entries) => entries ?? {}, z.record(name, value))
    .register(shortForms, { type: "null" });
}

const SECONDS: Readonly<Record<string, number>> = { s: 1, m: 60, h: 3600, d: 86_400 };

/** In seconds. */
const period = scalar
  .pipe(z.string().regex(/^(?:[1-9]\d{0,5}[smhd]|off)$/, "must be a time such as 30m, or off"))
  .transform((written) =>
    written === "off" ? 0 : Number.parseInt(written, 10) * (SECONDS[written.slice(-1)] ?? 1),
  );

const count = (least: number) => z.int().min(least, `must be ${least} or more`);

const NOT_TENANTS = "must be a list of names, { like: PATTERN } or { query: SQL, on: TARGET }";

const tenants = z.union(
  [z.array(scalar), z.strictObject({ like: text }), z.strictObject({ query: text, on: text })],
  NOT_TENANTS,
);

const rollout = z.strictObject({
  canary: count(0).default(1),
  parallel: count(1).default(4),
  max_failures: count(1).default(3),
});

const connections = z.strictObject({
  // A run needs one for itself and others to be watched by.
  per_server: count(4).default(20),
  total: count(4).default(100),
  idle: period.prefault("30s"),
});

const flag = z.boolean();

const placeholders = z.record(z.string(), scalar);

const target = z
  .preprocess(
    (value) => (typeof value === "string" ? { url: value } : value),
    z.strictObject({
      url: text,
      replica: text.optional(),
      max_lag: period.optional(),
      tenants: tenants.optional(),
      rollout: rollout.prefault({}),
      after_connect: textList.default([]),
      search_path: textList.optional(),
      extension_schema: text.optional(),
      engine: z.string().regex(/^\w+$/, "must be the name of a storage engine").optional(),
      encoding: text.optional(),
      collation: text.optional(),
      ctype: text.optional(),
      template: text.optional(),
      history: z.enum(["target", "store"]).optional(),
      placeholders: placeholders.optional(),
    }),
  )
  .register(shortForms, { type: "string" });

const drift = z.strictObject({
  every: period.prefault("1h"),
  ignore: textList.default([]),
  ignore_grants: flag.default(false),
});

const rails = z.strictObject({
  app: text.optional(),
  env: z.record(z.string(), scalar).default({}),
  time_limit: period.optional(),
});

const flyway = z.strictObject({
  placeholders: placeholders.default({}),
  placeholder_prefix: text.default("${"),
  placeholder_suffix: text.default("}"),
  placeholder_replacement: flag.default(true),
  out_of_order: flag.default(false),
  mixed: flag.default(false),
  prefix: z.string().default("V"),
  undo_prefix: text.default("U"),
  repeatable_prefix: text.default("R"),
  baseline_prefix: text.default("B"),
  separator: text.default("__"),
  suffixes: textList.default([".sql"]),
});

const goose = z.strictObject({ env: placeholders.default({}) });

const database = z.strictObject({
  migrations: textList.default([]),
  format: z.enum(FORMATS).optional(),
  history_table: text.optional(),
  history_schema: text.optional(),
  rails: rails.optional(),
  flyway: flyway.optional(),
  goose: goose.optional(),
  schema: text.optional(),
  seeds: text.optional(),
  drift: drift.prefault({}),
  targets: mapOf(target),
});

const BYTES: Readonly<Record<string, number>> = { kB: 1e3, MB: 1e6 };
const NOT_A_SIZE = "must be a size up to 200MB, true or false";

/** In bytes. The rows are held in memory. */
const size = z
  .string()
  .regex(/^[1-9]\d* ?(?:kB|MB)$/)
  .transform((written) => Number.parseInt(written, 10) * (BYTES[written.slice(-2)] ?? 1))
  .refine((bytes) => bytes <= 200e6, NOT_A_SIZE);

const environment = z
  .preprocess(
    (value) => value ?? {},
    z.strictObject({
      approvals: count(0).optional(),
      author_may_approve: flag.default(false),
      after: text.optional(),
      check_time: period.optional(),
      lock_retries: count(0).max(100, "must be 100 or less").optional(),
      copy_rows: z.union([z.boolean(), size], NOT_A_SIZE).optional(),
    }),
  )
  .register(shortForms, { type: "null" });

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

const hazards = z.strictObject({ enable: textList.default([]) });

export const configShape = z.strictObject({
  import: textList.default([]),
  rails: rails.optional(),
  environments: mapOf(environment),
  scratch: z.strictObject({ postgres: text.optional(), mysql: text.optional() }).nullish(),
  databases: mapOf(database),
  webhooks: mapOf(webhook),
  hazards: hazards.prefault({}),
  connections: connections.prefault({}),
});

export type Config = z.infer<typeof configShape>;
export type DatabaseConfig = z.infer<typeof database>;
export type RailsConfig = z.infer<typeof rails>;
export type FlywayConfig = z.infer<typeof flyway>;
export type TargetConfig = z.infer<typeof target>;

/** What a database is when signalbox.yml says nothing of it. */
export const UNWRITTEN_DATABASE: DatabaseConfig = database.parse({});

export const USUAL_FLYWAY: FlywayConfig = flyway.parse({});

/** For suggesting what a mistyped key meant. */
export const KNOWN_KEYS = [
  configShape,
  database,
  target.out,
  drift,
  webhook,
  environment.out,
  rails,
  flyway,
  goose,
  hazards,
  rollout,
  connections,
].flatMap(({ shape }) => Object.keys(shape));
