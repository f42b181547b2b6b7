import type { Omissions } from "@/lib/schema/snapshot";
import { quoteName, quoteText } from "../quote";
import type { Node, Setting } from "./objects";
import { privilegeChanges, UNCHANGED } from "./privileges";

/** What any object may have besides its definition. */
export type Trimmings = Pick<Node, "comment" | "owner" | "privileges" | "settings">;

export const BARE: Trimmings = {};

export function trimmingsOf(object: Node, { owners, grants }: Omissions): Trimmings {
  return {
    comment: object.comment,
    settings: object.settings,
    owner: owners ? undefined : object.owner,
    privileges: grants ? undefined : object.privileges,
  };
}

/** Resets are apart from the rest, and earlier: two indexes may hand a setting of their table over. */
export function resetSettings(object: Node, from: Trimmings, to: Trimmings): string[] {
  const lost = (from.settings ?? []).filter(({ key }) => !find(to, key));
  return lost.map((setting) => `${alterFor(object, setting)} ${setting.reset}`);
}

/** A column has no owner of its own, so `owner` names its table's. */
export function changeTrimmings(
  object: Node,
  from: Trimmings,
  to: Trimmings,
  owner = ownerName(to),
): string[] {
  const { keyword, sqlName } = object;
  const statements = setSettings(object, from, to);
  if (to.owner !== undefined && to.owner !== from.owner) {
    statements.push(`ALTER ${keyword} ${sqlName} OWNER TO ${quoteName(to.owner)}`);
  }
  if (to.comment !== from.comment) {
    const text = to.comment === undefined ? "NULL" : quoteText(to.comment);
    statements.push(`COMMENT ON ${keyword} ${sqlName} IS ${text}`);
  }
  const [had, has] = [from.privileges ?? UNCHANGED, to.privileges ?? UNCHANGED];
  return [...statements, ...privilegeChanges(object, had, has, owner)];
}

export function ownerName({ owner }: Trimmings): string {
  return owner === undefined ? "CURRENT_USER" : quoteName(owner);
}

function setSettings(object: Node, from: Trimmings, to: Trimmings): string[] {
  return (to.settings ?? []).flatMap((setting) => {
    const present = find(from, setting.key);
    if (present?.set === setting.set) return [];
    return [`${alterFor(object, setting)} ${(present && setting.change) ?? setting.set}`];
  });
}

function find({ settings }: Trimmings, key: string): Setting | undefined {
  return settings?.find((setting) => setting.key === key);
}

function alterFor(object: Node, { onTable }: Setting): string {
  if (object.form === "column" || object.form === "column note") {
    return `ALTER TABLE ONLY ${object.table} ALTER COLUMN ${quoteName(object.bareName)}`;
  }
  if (onTable && "table" in object) return `ALTER TABLE ${object.table}`;
  return `ALTER ${object.keyword} ${object.sqlName}`;
}
