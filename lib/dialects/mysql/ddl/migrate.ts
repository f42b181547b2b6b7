import type { MigrationOptions, SchemaStatement } from "@/lib/schema/change";
import { Graph } from "@/lib/schema/graph";
import { withLeftOut } from "@/lib/schema/omit";
import { selectChanges } from "@/lib/schema/selection";
import { quoteName } from "../quote";
import { alterTable } from "./alter-table";
import { freeCheckNames } from "./check";
import { addForeignKeys, dropForeignKeys } from "./foreign-key";
import type { MysqlSnapshot, Sequence, Table } from "./objects";
import { createPrograms, type DefinerOf, dropPrograms } from "./program";
import { applyRenames } from "./renames";
import { alterSequence, createSequence } from "./sequence";
import { type Step, withSettings } from "./step";
import { columnsOf, createTable } from "./table";
import { timestampNeeds } from "./timestamps";
import { decide, type Transition } from "./transition";

export function migrate(
  from: MysqlSnapshot,
  to: MysqlSnapshot,
  options: MigrationOptions = {},
): SchemaStatement[] {
  const [present, wanted] = withLeftOut(from, selectChanges(from, to, options));
  const renamed = applyRenames(present, wanted, options);
  const transition = decide({
    from: new Graph(renamed.objects),
    to: new Graph(wanted),
    flavour: from.server.flavour,
    hidesTriggers: from.notCompared.some(({ kind }) => kind === "trigger"),
  });
  return withSettings([
    ...renamed.steps,
    ...dropPrograms(transition),
    ...dropForeignKeys(transition),
    ...dropAll("table", transition),
    ...changeSequences(transition),
    ...freeCheckNames(transition),
    ...alterTables(transition),
    ...dropAll("sequence", transition),
    ...createTables(transition),
    ...addForeignKeys(transition),
    ...createPrograms(transition, definers(from, to, transition)),
  ]);
}

function dropAll(form: (Table | Sequence)["form"], { from, removed }: Transition): Step[] {
  const dropped = from.objects.filter((object) => object.form === form && removed.has(object.id));
  return dropped.map(({ id, name, bareName }) => ({
    sql: `DROP ${form.toUpperCase()} ${quoteName(bareName)}`,
    object: id,
    destroys: form === "table" ? `all rows of ${name}` : `the position of sequence ${name}`,
  }));
}

function changeSequences({ from, to }: Transition): Step[] {
  return to.objects.flatMap((wanted) => {
    if (wanted.form !== "sequence") return [];
    const present = from.get(wanted.id);
    if (present?.form === "sequence") return alterSequence(present, wanted);
    return [{ sql: createSequence(wanted), object: wanted.id }];
  });
}

function alterTables(transition: Transition): Step[] {
  return transition.to.objects.flatMap((wanted) => {
    const present = transition.from.get(wanted.id);
    return wanted.form === "table" && present?.form === "table"
      ? alterTable(present, wanted, transition)
      : [];
  });
}

/** New tables have no rows to check, and with the checks off they may refer to each other in any order. */
function createTables({ from, to }: Transition): Step[] {
  const tables = to.objects.filter((object) => object.form === "table").filter(({ id }) => !from.has(id));
  return tables.map((table) => ({
    sql: createTable(table, to),
    object: table.id,
    needs: { foreign_key_checks: "OFF", ...timestampNeeds(columnsOf(table, to)) },
  }));
}

/** A program that is made again keeps the definer that the comparison left out. */
function definers(from: MysqlSnapshot, to: MysqlSnapshot, transition: Transition): DefinerOf {
  if (!from.omissions?.owners && !to.omissions?.owners) return ({ definer }) => definer;
  return ({ id }) => {
    const previous = transition.from.get(id);
    return previous?.form === "program" && previous.definer !== from.reader ? previous.definer : undefined;
  };
}
