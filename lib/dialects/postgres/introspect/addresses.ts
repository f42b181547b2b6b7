import type { Catalog, Found } from "./catalog";

/** Where pg_depend and pg_description point: a row of a catalog, and perhaps one of its columns. */
export interface Place {
  readonly catalog: number;
  readonly oid: number;
  /** Zero for a whole object. */
  readonly column: number;
}

/** Once the oid counter has wrapped around, two catalogs may each have a row with the same oid. */
class ByRow<Value> {
  readonly #catalogs = new Map<number, Map<number, Value>>();

  get({ catalog, oid }: Place): Value | undefined {
    return this.#catalogs.get(catalog)?.get(oid);
  }

  set({ catalog, oid }: Place, value: Value): void {
    const rows = this.#catalogs.get(catalog) ?? new Map<number, Value>();
    this.#catalogs.set(catalog, rows.set(oid, value));
  }
}

/** Leads from places in the catalog to the objects that were read. */
export class Addresses {
  readonly #objects = new ByRow<Found>();
  readonly #defaults = new ByRow<Found>();
  readonly #wholes = new ByRow<Place>();
  readonly #relations: Catalog["relations"];

  constructor({ relations }: Catalog, found: readonly Found[]) {
    this.#relations = relations;
    for (const object of found) {
      if (object.address) this.#objects.set(placeOf(object.address), object);
      if (object.defaultAddress) this.#defaults.set(placeOf(object.defaultAddress), object);
    }
  }

  /** Notes that one thing is part of another, as an array type is of its element type. */
  addPart(part: Place, whole: Place): void {
    this.#wholes.set(part, whole);
  }

  /** The object or column that is exactly there. */
  at(place: Place): Found | undefined {
    return place.column === 0
      ? this.#objects.get(place)
      : this.#relations.get(place.oid)?.columns[place.column];
  }

  /** The object that is there, or that the thing there is a part of. A view's columns are parts of the view. */
  around(place: Place): Found | undefined {
    const found = this.at(place);
    if (found && found.form !== "column note") return found;
    const whole = place.column === 0 ? this.#wholes.get(place) : { ...place, column: 0 };
    return whole && this.around(whole);
  }

  /** The column whose default is there. */
  columnOfDefault(place: Place): Found | undefined {
    return this.#defaults.get(place);
  }
}

function placeOf(address: string): Place {
  const colon = address.indexOf(":");
  return { catalog: Number(address.slice(0, colon)), oid: Number(address.slice(colon + 1)), column: 0 };
}
