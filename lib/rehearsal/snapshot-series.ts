import { isDeepStrictEqual } from "node:util";
import type { SchemaObject, Snapshot } from "@/lib/schema/snapshot";

/**
 * The snapshots of one database, by step. A step changes few objects, so the others are kept once:
 * a thousand whole snapshots would take gigabytes.
 */
export class SnapshotSeries {
  readonly #snapshots: Map<number, Snapshot>;
  readonly #latest = new Map<string, SchemaObject>();

  /** Starts with the snapshots of `earlier`, which stays as it is. */
  constructor(earlier?: SnapshotSeries) {
    this.#snapshots = new Map(earlier ? earlier.#snapshots : []);
  }

  has(step: number): boolean {
    return this.#snapshots.has(step);
  }

  /** With objects of its own, since the schema engine may tell the two sides of a change apart by identity. */
  get(step: number): Snapshot | undefined {
    const snapshot = this.#snapshots.get(step);
    return snapshot && { ...snapshot, objects: snapshot.objects.map((object) => ({ ...object })) };
  }

  set(step: number, snapshot: Snapshot): void {
    this.#snapshots.set(step, {
      ...snapshot,
      objects: snapshot.objects.map((object) => this.#shared(object)),
    });
  }

  #shared(object: SchemaObject): SchemaObject {
    const known = this.#latest.get(object.id);
    if (known && isDeepStrictEqual(known, object)) return known;
    this.#latest.set(object.id, object);
    return object;
  }
}
