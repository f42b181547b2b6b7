import { expect, test } from "vitest";
import { SnapshotSeries } from "./snapshot-series";

const table = (id, owner = "ada") => ({
  id,
  owner,
  definition: `CREATE TABLE ${id} ()`,
  dependsOn: ["public"],
});
const schema = (...objects) => ({ dialect: "postgres", objects, notCompared: [] });

test("gives each snapshot back as it was, and keeps an unchanged object once", () => {
  const snapshots = [schema(table("a")), schema(table("a"), table("b")), schema(table("a", "grace"))];
  const series = new SnapshotSeries();
  for (const [step, snapshot] of snapshots.entries()) series.set(step, snapshot);
  expect([0, 1, 2, 3].map((step) => series.get(step))).toEqual([...snapshots, undefined]);

  const [first, second] = [series.get(0).objects[0], series.get(1).objects[0]];
  expect(second).not.toBe(first);
  expect(second.dependsOn).toBe(first.dependsOn);
});

test("goes on from an earlier series without changing it", () => {
  const earlier = new SnapshotSeries();
  earlier.set(0, schema(table("a")));
  const later = new SnapshotSeries(earlier);
  later.set(1, schema());
  expect([later.has(0), later.has(1), earlier.has(1)]).toEqual([true, true, false]);
});
