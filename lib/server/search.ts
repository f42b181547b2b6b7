import { and, desc, eq, sql } from "drizzle-orm";
import type { Context } from "@/lib/auth/context";
import { isVisibleTo, visiblePart } from "@/lib/auth/permissions";
import { paths } from "@/lib/core/links";
import { storable } from "@/lib/core/typed-text";
import { plans } from "@/lib/store/tables";
import { type KnownTable, knownPlaces } from "./known-places";

export interface Hit {
  readonly href: string;
  readonly label: string;
  readonly detail?: string;
}

export interface Found {
  readonly targets: readonly Hit[];
  readonly plans: readonly Hit[];
  readonly tables: readonly Hit[];
  /** Whether any of the three was cut short. */
  readonly hasMore: boolean;
  /** The targets whose tables are still being read. Asking again finds more. */
  readonly awaited: readonly string[];
  readonly unreadable: readonly string[];
}

const OF_EACH_KIND = 8;
const LONGEST_TEXT = 200;

/** The targets, plans and tables that the actor may view, and that have every word of the text. */
export async function search(context: Context, text: string): Promise<Found> {
  const words = storable(text.slice(0, LONGEST_TEXT)).toLowerCase().match(/\S+/g) ?? [];
  const { targets, fleets } = visiblePart(context.project, context.actor);
  // No server is asked until something is typed.
  const asked = words.length > 0 ? [...targets, ...fleets] : [];
  const readings = asked.map((target) => ({ name: target.name, ...knownPlaces(target) }));
  const namesThatAre = (wanted: string) =>
    readings.filter(({ state }) => state === wanted).map(({ name }) => name);

  const places = readings.flatMap((reading) => reading.places ?? []);
  const targetHits = [
    ...targets.map(({ name }) => ({ href: paths.target(name), label: name })),
    ...fleets.map(({ name }) => ({ href: paths.fleet(name), label: name, detail: "fleet" })),
    ...places.flatMap(({ tenants }) => tenants).map(tenantHit),
  ];
  const tables = places.flatMap((each) => each.tables);
  const found = {
    targets: bestFirst(targetHits, words, ({ label }) => [label]),
    plans: await findPlans(context, words),
    tables: bestFirst(tables, words, ({ name, target }) => [name, target]),
  };
  return {
    targets: found.targets.slice(0, OF_EACH_KIND),
    plans: found.plans.slice(0, OF_EACH_KIND),
    tables: found.tables.slice(0, OF_EACH_KIND).map(tableHit),
    hasMore: Object.values(found).some(({ length }) => length > OF_EACH_KIND),
    awaited: namesThatAre("reading"),
    unreadable: namesThatAre("failed"),
  };
}

/** Those with every word. The shortest names come first, so that a name typed in full is never cut off. */
function bestFirst<Item>(
  items: readonly Item[],
  words: readonly string[],
  textsOf: (item: Item) => [name: string, ...others: string[]],
): Item[] {
  const matching = items.filter((item) => {
    const text = textsOf(item).join(" ").toLowerCase();
    return words.every((word) => text.includes(word));
  });
  if (words.length === 0) return matching;
  return matching.sort((left, right) => textsOf(left)[0].length - textsOf(right)[0].length);
}

/** The plan whose number was typed, and then the newest. */
async function findPlans({ store, actor }: Context, words: readonly string[]): Promise<Hit[]> {
  const { id, title, target } = plans;
  const text = sql`lower(concat_ws(' ', 'plan', '#' || ${id}, ${title}, ${target}))`;
  const [, number = "0"] = /^(?:plan )?#?(\d{1,9})$/.exec(words.join(" ")) ?? [];
  const rows = await store.db
    .select({ id, title, target })
    .from(plans)
    .where(and(isVisibleTo(actor, target), ...words.map((word) => sql`strpos(${text}, ${word}) > 0`)))
    .orderBy(desc(eq(id, Number(number))), desc(id))
    .limit(OF_EACH_KIND + 1);
  return rows.map((row) => ({
    href: paths.plan(row.id),
    label: `Plan ${row.id}: ${row.title}`,
    detail: row.target,
  }));
}

function tenantHit(name: string): Hit {
  return { href: paths.target(name), label: name, detail: "tenant" };
}

function tableHit({ id, name, target }: KnownTable): Hit {
  const href = `${paths.target(target)}/schema?${new URLSearchParams({ object: id })}`;
  return { href, label: name, detail: target };
}
