import { quoteName } from "../quote";
import type { Index, MysqlObject } from "./objects";

/** As information_schema gives it, and as SHOW CREATE TABLE does. */
const INVISIBLE = / (?:INVISIBLE|\/\*!80000 INVISIBLE \*\/)$/;

/** An index is hidden to learn whether it can go, so showing it again must not mean building it again. */
export function differsInVisibilityOnly(present: MysqlObject, wanted: MysqlObject): boolean {
  if (present.form !== "index" || present.definition === wanted.definition) return false;
  const [from, to] = [present, wanted].map(({ definition }) => definition.replace(INVISIBLE, "").trimEnd());
  return from === to;
}

export function setVisibility({ bareName, definition }: Index): string {
  return `ALTER INDEX ${quoteName(bareName)} ${INVISIBLE.test(definition) ? "INVISIBLE" : "VISIBLE"}`;
}
