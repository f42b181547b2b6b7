import { inDependencyOrder } from "@/lib/schema/order";
import { quoteName } from "../quote";
import type { MysqlObject, Program } from "./objects";
import type { Step } from "./step";
import { isAdded, type Transition } from "./transition";

/** Chooses the definer of a program that is about to be created. None leaves it to the server. */
export type DefinerOf = (program: Program) => string | undefined;

const ORDER = ["function", "procedure", "view", "trigger", "event"];

export function programSql(
  { algorithm, text }: Pick<Program, "algorithm" | "text">,
  definer: string | undefined,
  verb = "CREATE",
): string {
  return [verb, algorithm, definer && `DEFINER=${definer}`, text].filter(Boolean).join(" ");
}

export function dropPrograms({ from, to, removed }: Transition): Step[] {
  const goes = ({ id, parent }: Program) => removed.has(id) && (!parent || to.has(parent));
  return programsOf(from.objects).filter(goes).reverse().map(drop);
}

export function createPrograms(transition: Transition, definerOf: DefinerOf): Step[] {
  const { from, to, flavour } = transition;
  const differs = (program: Program) =>
    isAdded(program, transition) || from.get(program.id)?.definition !== program.definition;
  const ordered = inDependencyOrder<MysqlObject>(programsOf(to.objects).filter(differs), (each) =>
    to.dependenciesOf(each),
  );

  return ordered.flatMap((program): Step[] => {
    if (program.form !== "program") return [];
    const create = (verb: string) => ({
      sql: programSql(program, definerOf(program), verb),
      object: program.id,
      needs: program.settings,
    });
    if (isAdded(program, transition)) return [create("CREATE")];
    // Replacing keeps a routine's grants, and leaves no moment without it. MySQL can replace views only.
    const canReplace = program.kind === "view" || flavour === "MariaDB";
    return canReplace ? [create("CREATE OR REPLACE")] : [drop(program), create("CREATE")];
  });
}

function programsOf(objects: readonly MysqlObject[]): Program[] {
  const programs = objects.filter((object) => object.form === "program");
  return programs.sort((left, right) => ORDER.indexOf(left.kind) - ORDER.indexOf(right.kind));
}

function drop({ id, kind, bareName }: Program): Step {
  return { sql: `DROP ${kind.toUpperCase()} ${quoteName(bareName)}`, object: id };
}
