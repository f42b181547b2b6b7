import type { SchemaStatement } from "@/lib/schema/change";
import { quoteName } from "../quote";
import { fullType } from "./column";
import { conversion } from "./conversion";
import type { Column, Table } from "./objects";
import { successorOf } from "./table";
import { setAside } from "./teardown";
import type { Transition } from "./transition";

/** Copies the rows of each table that could not be altered in place, as when its partition key changes. */
export function carryRows(transition: Transition): SchemaStatement[] {
  const { from, removed } = transition;
  const statements = [...removed].flatMap((id) => {
    const old = from.get(id);
    const successor = old?.form === "table" ? successorOf(old, transition) : undefined;
    return old?.form === "table" && successor?.id === id ? copy(old, successor, transition) : [];
  });
  if (statements.length === 0) return [];
  // With this off, a policy that would hide rows from the copy raises an error.
  return [{ sql: "SET row_security = off" }, ...statements, { sql: "RESET row_security" }];
}

function copy(old: Table, successor: Table, transition: Transition): SchemaStatement[] {
  const columns = transition.from.partsOf(old.id).filter((part) => part.form === "column");
  const pairs = columns.flatMap((present) => {
    const wanted = transition.to.get(present.id);
    return wanted?.form === "column" && !wanted.generated ? [{ present, wanted }] : [];
  });
  const names = pairs.map(({ wanted }) => quoteName(wanted.bareName)).join(", ");
  const values = pairs.map(({ present, wanted }) => valueFor(present, wanted, transition)).join(", ");
  const source = setAside(old).sqlName;
  const into = names ? `${successor.sqlName} (${names}) OVERRIDING SYSTEM VALUE` : successor.sqlName;
  const lost = columns.filter(
    (column) => !column.generated && !pairs.some(({ present }) => present === column),
  );

  const isForced = old.settings?.some(({ key }) => key === "forced row security");
  return [
    ...(isForced ? [{ sql: `ALTER TABLE ${source} NO FORCE ROW LEVEL SECURITY`, object: old.id }] : []),
    {
      sql: `INSERT INTO ${into}\nSELECT ${values} FROM ${source}`,
      object: successor.id,
      ...(lost.length > 0 && { destroys: `all values of ${lost.map(({ name }) => name).join(", ")}` }),
    },
  ];
}

function valueFor(present: Column, wanted: Column, transition: Transition): string {
  const hasNewType = present.dependsOn.some((id) => id !== present.parent && transition.removed.has(id));
  const converts = hasNewType || fullType(present) !== fullType(wanted);
  return (converts && conversion(present, wanted, transition).using) || quoteName(wanted.bareName);
}
