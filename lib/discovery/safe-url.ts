import { REFERENCE } from "@/lib/config/variables";
import { dialectOfEngine } from "./engines";
import { isKnown, reference, soleVariable, withDefaults } from "./template";
import type { Connection } from "./tool-setup";

const VARIABLE = String.raw`\$\{\w+(?::-[^}]*)?\}`;
const PART = String.raw`(?:${VARIABLE}|[\w.-])+`;
const URL_SHAPE = new RegExp(
  `^(?:jdbc:)?(?<scheme>\\w+)://(?:(?<user>${PART})(?::(?<password>${VARIABLE})?)?@)?` +
    `(?:tcp\\()?(?<server>${PART}(?::${PART})?)\\)?/(?<database>${PART})(?:\\?(?<query>[^@]*))?$`,
);

/** The other parameters tune a driver that Signalbox does not use. */
const KEPT_PARAMETER = /ssl|tls|schema|search_path|^(?:host|socket|port|options)$/i;
const SECRET_PARAMETER = /pass|pwd|secret|token|key/i;

/**
 * The URL as signalbox.yml may have it: one variable, or a URL of plain names whose password, if it has one,
 * is a variable. Of any other nothing is copied, since there is no telling where a password ends.
 */
export function safeUrl(connection: Pick<Connection, "url" | "user" | "password">): string | undefined {
  const variable = soleVariable(connection.url);
  if (variable) return connection.user || connection.password ? undefined : reference(variable);

  const parts = URL_SHAPE.exec(connection.url)?.groups ?? {};
  const { user: queryUser, password: queryPassword, ...parameters } = parametersOf(parts.query);
  const dialect = dialectOfEngine(parts.scheme);
  const login = loginOf(
    connection.user ?? queryUser ?? parts.user,
    connection.password ?? queryPassword ?? parts.password,
  );
  const query = queryOf(parameters);
  if (!dialect || login === undefined || query === undefined) return undefined;
  if (![parts.server, parts.database].every(isPlain) || !hasUsablePort(parts.server)) return undefined;
  return `${dialect}://${login}${parts.server}/${parts.database}${query}`;
}

export function parametersOf(query = "", separator = /&/): Record<string, string> {
  const pairs = query.split(separator).filter(Boolean);
  return Object.fromEntries(pairs.map((pair) => [pair.replace(/=.*/s, ""), pair.replace(/^[^=]*=?/, "")]));
}

function isPlain(template: string | undefined): boolean {
  const text = template?.replace(REFERENCE, (_reference, _name, fallback = "") => fallback);
  return isKnown(text) && /^[\w.:,/-]*$/.test(text);
}

function hasUsablePort(server = ""): boolean {
  const [, port = ""] = withDefaults(server).split(":");
  return !isKnown(port) || Number(port) <= 65_535;
}

function loginOf(user = "", password = ""): string | undefined {
  if (!isPlain(user) || /[:/]/.test(withDefaults(user))) return undefined;
  if (!password) return user && `${user}@`;
  const variable = soleVariable(password);
  if (!variable || !user) return undefined;
  // A default for a password is a password.
  return `${user}:${reference(variable, withDefaults(password) === "" ? "" : undefined)}@`;
}

function queryOf(parameters: Readonly<Record<string, string>>): string | undefined {
  const all = Object.entries(parameters);
  if (all.some(([key]) => SECRET_PARAMETER.test(key) && key !== "allowPublicKeyRetrieval")) return undefined;
  const kept = all.filter(([key]) => KEPT_PARAMETER.test(key));
  if (!kept.flat().every(isPlain)) return undefined;
  return kept.length > 0 ? `?${kept.map((pair) => pair.join("=")).join("&")}` : "";
}
