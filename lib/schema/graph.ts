import { addTo, groupBy } from "@/lib/core/group-by";
import type { SchemaObject } from "./snapshot";

/** The objects of one schema, and the ways from each to its neighbours. */
export class Graph<Item extends SchemaObject> {
  objects: readonly Item[] = [];
  #byId?: Map<string, Item>;
  #parts?: Map<string | undefined, Item[]>;
  #dependants?: Map<string, Item[]>;
  #users?: Map<string, Item[]>;

  constructor(objects: readonly Item[]) {
    this.add(objects);
  }

  add(objects: readonly Item[]): this {
    this.objects = this.objects.concat(objects);
    this.#byId = this.#parts = this.#dependants = this.#users = undefined;
    return this;
  }

  has(id: string): boolean {
    return this.#index().has(id);
  }

  get(id: string | undefined): Item | undefined {
    return id === undefined ? undefined : this.#index().get(id);
  }

  partsOf(id: string): readonly Item[] {
    if (!this.#parts) {
      this.#parts = new Map();
      for (const object of this.objects) addTo(this.#parts, object.parent, object);
    }
    return this.#parts.get(id) ?? [];
  }

  dependantsOf(id: string): readonly Item[] {
    this.#dependants ??= groupBy(this.objects, ({ dependsOn }) => dependsOn);
    return this.#dependants.get(id) ?? [];
  }

  /** Its dependants, and the objects that need it for one of their clauses only. */
  usersOf(id: string): readonly Item[] {
    this.#users ??= groupBy(this.objects, ({ uses = [] }) => uses);
    return [...this.dependantsOf(id), ...(this.#users.get(id) ?? [])];
  }

  dependenciesOf(object: Item): Item[] {
    return object.dependsOn.flatMap((id) => this.get(id) ?? []);
  }

  /** Whether one of these objects, or anything that they depend on at any remove, passes the test. */
  reaches(starts: readonly Item[], test: (object: Item) => boolean): boolean {
    const reached = new Set(starts);
    for (const object of reached) {
      if (test(object)) return true;
      for (const next of this.dependenciesOf(object)) reached.add(next);
    }
    return false;
  }

  #index(): Map<string, Item> {
    if (!this.#byId) {
      this.#byId = new Map();
      for (const object of this.objects) this.#byId.set(object.id, object);
    }
    return this.#byId;
  }
}
