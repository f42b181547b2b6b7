import type { Fleet, Project, Target } from "@/lib/config/project";
import { tenantOf } from "@/lib/config/tenants";
import { outcomeOf, type Problem } from "@/lib/core/errors";
import { digestOf } from "@/lib/core/hash";
import { processWide } from "@/lib/core/process-wide";
import type { ReportProgress } from "@/lib/core/progress";
import { Recent } from "@/lib/core/recent";
import { releaseAtEnd } from "@/lib/core/release";
import { anonymous } from "@/lib/schema/anonymous";
import { subjectOf } from "@/lib/schema/change";
import { compareSnapshots } from "@/lib/schema/compare";
import { fingerprint } from "@/lib/schema/fingerprint";
import type { SchemaObject } from "@/lib/schema/snapshot";
import { labelOf } from "@/lib/sources/migration";
import { type MigrationSet, readMigrationSetOrNone } from "@/lib/sources/sources";
import { readHistory } from "./history";
import { dialectOf, ownSettingsOf, poolOf } from "./pools";
import { standingOf } from "./standing";
import { readPlannedSchema, type Survey } from "./survey";
import { forEachTenant } from "./tenants";

/** Tenants with the same history, schema and settings, for which one rehearsal speaks. */
export interface Group {
  /** The first of its tenants by name, which stands for it in a request. */
  readonly name: string;
  /** From the smallest, which is the canary, to the largest, by which hazards are weighed. */
  readonly tenants: readonly string[];
  /** Of their history and schema, as `stateOf` gives it. */
  readonly state: string;
  /** The newest applied migration. */
  readonly at?: string;
  readonly pending: number;
  /** For one that is at the same version as a larger group: what its schema differs in. */
  readonly differing?: readonly string[];
}

export interface Census {
  /** From the largest. */
  readonly groups: readonly Group[];
  readonly unreadable: readonly { readonly tenant: string; readonly problem: Problem }[];
}

interface Kind extends Pick<Group, "state" | "at" | "pending"> {
  readonly objects: readonly SchemaObject[];
  readonly members: { readonly tenant: string; readonly bytes: number }[];
}

/** Long enough to plan each group of one census. A run checks its own tenant again, so an old one does no harm. */
const recent = processWide("censuses", () => new Recent<Census>(120_000));

export async function forgetCensuses(): Promise<void> {
  recent.clear();
}

export function takeCensus({ root }: Project, fleet: Fleet, report?: ReportProgress): Promise<Census> {
  const set = readMigrationSetOrNone(root, fleet.database);
  const files = set.migrations.map(({ version }) => version);
  releaseAtEnd(forgetCensuses);
  return recent.get(digestOf([root, fleet, files]), async () => {
    const kinds = new Map<string, Kind>();
    const failures = await forEachTenant(fleet, async (tenant) => {
      report?.({ stage: "Reading the tenants" });
      const { problem } = await outcomeOf(() => sortInto(kinds, tenantOf(fleet, tenant), set));
      return problem ? [{ tenant, problem }] : [];
    });
    const ordered = [...kinds.values()].sort(
      (left, right) =>
        right.members.length - left.members.length || firstOf(left).localeCompare(firstOf(right)),
    );
    return { groups: ordered.map((kind) => groupOf(kind, ordered)), unreadable: failures.flat() };
  });
}

function sortInto(kinds: Map<string, Kind>, target: Target, set: MigrationSet): Promise<void> {
  const { source, migrations } = set;
  const { settings, catalog } = dialectOf(target);
  return poolOf(target).look(async (session) => {
    const history = await readHistory(session, target, set);
    const schema = await readPlannedSchema(session, target, source);
    const shared = (await settings.capture(session)).filter((sql) => !ownSettingsOf(target).includes(sql));
    const bytes = await catalog.weigh(session, target.tenant?.schema);

    const state = stateOf({ history, schema });
    const key = digestOf([state, shared]);
    const { applied, pending } = standingOf(migrations, history.entries);
    const newest = applied.at(-1);
    const kind = kinds.get(key) ?? {
      state,
      at: newest && labelOf(newest),
      pending: pending.length,
      objects: anonymous(schema),
      members: [],
    };
    kind.members.push({ tenant: target.tenant?.name ?? "", bytes });
    kinds.set(key, kind);
  });
}

export function stateOf({ history, schema }: Pick<Survey, "history" | "schema">): string {
  const entries = history.entries.map((entry) => JSON.stringify(entry)).sort();
  // A bundle checks the rows too, and one that stands for no entry may be in some tenants' tables only.
  const { exists, absentSchema, columns, rows } = history;
  return digestOf([exists, absentSchema, columns, rows.length, entries, fingerprint(schema)]);
}

function firstOf({ members }: Kind): string {
  return members.map(({ tenant }) => tenant).sort()[0] ?? "";
}

function groupOf(kind: Kind, all: readonly Kind[]): Group {
  const { state, at, pending, members } = kind;
  const usual = all.find((other) => other.at === at) ?? kind;
  const bySize = members.toSorted(
    (left, right) => left.bytes - right.bytes || left.tenant.localeCompare(right.tenant),
  );
  const differing =
    usual === kind ? undefined : compareSnapshots(usual, kind).map((change) => subjectOf(change).name);
  return { name: firstOf(kind), tenants: bySize.map(({ tenant }) => tenant), state, at, pending, differing };
}
