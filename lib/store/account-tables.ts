import { boolean, index, json, pgTable, primaryKey, text } from "drizzle-orm/pg-core";
import { ROLES, type SCOPES } from "../core/roles";
import { createdAt, id, moment } from "./columns";

const stamps = () => ({ createdAt: createdAt(), updatedAt: moment("updated_at").notNull().defaultNow() });

// The first four tables are better-auth's, which goes by the names of their fields.

export const users = pgTable("users", {
  id: text("id").primaryKey(),
  name: text("name").notNull(),
  email: text("email").notNull().unique(),
  emailVerified: boolean("email_verified").notNull(),
  image: text("image"),
  /** Accounts are never deleted, since plans and approvals name them. */
  disabledAt: moment("disabled_at"),
  ...stamps(),
});

export const userId = (name = "user_id") => text(name).references(() => users.id);

export const sessions = pgTable(
  "sessions",
  {
    id: text("id").primaryKey(),
    userId: userId().notNull(),
    token: text("token").notNull().unique(),
    expiresAt: moment("expires_at").notNull(),
    ipAddress: text("ip_address"),
    userAgent: text("user_agent"),
    ...stamps(),
  },
  (table) => [index("sessions_user_idx").on(table.userId)],
);

/** A way to sign in: a password's hash, or an identity at the provider. */
export const logins = pgTable(
  "logins",
  {
    id: text("id").primaryKey(),
    userId: userId().notNull(),
    providerId: text("provider_id").notNull(),
    accountId: text("account_id").notNull(),
    password: text("password"),
    accessToken: text("access_token"),
    refreshToken: text("refresh_token"),
    idToken: text("id_token"),
    accessTokenExpiresAt: moment("access_token_expires_at"),
    refreshTokenExpiresAt: moment("refresh_token_expires_at"),
    scope: text("scope"),
    ...stamps(),
  },
  (table) => [index("logins_user_idx").on(table.userId)],
);

export const verifications = pgTable("verifications", {
  id: text("id").primaryKey(),
  identifier: text("identifier").notNull(),
  value: text("value").notNull(),
  expiresAt: moment("expires_at").notNull(),
  ...stamps(),
});

export const grants = pgTable(
  "grants",
  {
    userId: userId().notNull(),
    /** A name, or `*` for all. */
    environment: text("environment").notNull(),
    role: text("role", { enum: ROLES }).notNull(),
  },
  (table) => [primaryKey({ columns: [table.userId, table.environment, table.role] })],
);

export type Grant = Omit<typeof grants.$inferSelect, "userId">;

/** A link that lets its holder in. Only a hash of its secret is kept. */
export const links = pgTable("links", {
  id: id(),
  hash: text("hash").notNull().unique(),
  kind: text("kind", { enum: ["first-admin", "invitation", "new-password", "demo"] }).notNull(),
  /** Whom it is for. The first admin says so on using it. */
  email: text("email"),
  grants: json("grants").$type<Grant[]>().notNull(),
  madeBy: userId("made_by"),
  expiresAt: moment("expires_at").notNull(),
  createdAt: createdAt(),
});

export const tokens = pgTable("tokens", {
  id: id(),
  userId: userId().notNull(),
  name: text("name").notNull(),
  hash: text("hash").notNull().unique(),
  scopes: json("scopes").$type<(typeof SCOPES)[number][]>().notNull(),
  /** A name, or `*` for all. */
  environment: text("environment").notNull(),
  expiresAt: moment("expires_at").notNull(),
  revokedAt: moment("revoked_at"),
  usedAt: moment("used_at"),
  createdAt: createdAt(),
});

export const attempts = pgTable(
  "attempts",
  {
    id: id(),
    /** A hash of the email address or of the client's address. */
    subject: text("subject").notNull(),
    createdAt: createdAt(),
  },
  (table) => [index("attempts_subject_idx").on(table.subject)],
);

/** Single values that all processes on one store share. */
export const settings = pgTable("settings", {
  name: text("name").primaryKey(),
  value: text("value").notNull(),
});
