import type { ChangeSummary } from "@/lib/compare/change-summary";
import type { Choice } from "@/lib/compare/compare-schemas";
import type { CopyChoice } from "@/lib/copying/design-copy";
import type { DialectName } from "@/lib/core/dialect-name";
import type { ToolKey } from "@/lib/dialects/dialect";
import type { Hazard, SilencedHazard } from "@/lib/hazards/hazard";
import type { RowCheck } from "@/lib/hazards/row-checks";
import type { RowsGuard } from "@/lib/rehearsal/copied-rows";
import type { StepVerdict } from "@/lib/rehearsal/step-verdicts";
import type { NotCompared, Omissions, ServerVersion } from "@/lib/schema/snapshot";
import type { HistoryCheck } from "@/lib/sources/history/check";
import type { Direction, MigrationName } from "@/lib/sources/migration";
import type { RowsChoice } from "@/lib/sources/row-dependence";
import type { Source } from "@/lib/sources/source";
import type { Step, Stop } from "@/lib/sources/step";

/** What a plan is asked to do. */
export type PlanRequest = FileRequest | DiffRequest | CopyRequest;

/** One that follows from the database's own files. */
export type FileRequest = (MigrationRequest | MarkRequest | { readonly origin: "seeds" }) & {
  /** On a fleet: a tenant. The plan is for all that are like it. */
  readonly groupOf?: string;
};

/** To bring tables of another target into this one. */
export interface CopyRequest extends CopyChoice {
  readonly origin: "copy";
  readonly from: string;
}

export type MigrationRequest = { readonly rows?: RowsChoice } & (
  | { readonly origin: "migrations"; readonly to?: string; readonly generateRollback?: boolean }
  | { readonly origin: "rollback"; readonly steps: number }
);

/** To write to the history without running anything. With no version, it is for all that are pending. */
export interface MarkRequest {
  readonly origin: "mark";
  readonly to?: string;
  readonly only?: string;
  readonly as?: "applied" | "undone";
}

/** To close differences between the target and another schema. */
export interface DiffRequest extends Choice {
  readonly origin: "diff";
  /** Another target, or a database's schema file. */
  readonly like: string;
  readonly omissions: Omissions;
}

/** A rehearsal's result, frozen. The store keeps it as JSON, so any change but an optional field needs a new `format`. */
export interface Plan extends PlanContent {
  /** Of all the rest. An approval is given to this. */
  readonly digest: string;
}

export interface PlanContent {
  readonly format: 1;
  readonly target: string;
  /** For a plan whose target is a fleet. */
  readonly tenants?: PlannedTenants;
  readonly origin: PlanRequest["origin"];
  readonly dialect: DialectName;
  readonly server: ServerVersion;
  readonly source: PlanSource;
  /** The settings that both scripts run under. */
  readonly session: readonly string[];
  /** What applying the plan does. For a rollback, these are the down migrations. */
  readonly forward: Script;
  /** What undoes `forward`, as far as `wayBack.stop`. */
  readonly reverse: Script;
  readonly wayBack: WayBack;
  /** The text of each step's file. */
  readonly files: Readonly<Record<string, string>>;
  readonly rehearsal: RehearsalRecord;
  /** The target's fingerprint when the plan was made. */
  readonly fingerprintBefore: string;
  readonly notCompared: readonly NotCompared[];
  readonly notes: readonly string[];
  /** For marks: from what the history will say was built, to what the target has. Absent if that is not known. */
  readonly unlikeBuild?: readonly ChangeSummary[];
}

export interface PlannedTenants {
  /** In the order that they are to get it. */
  readonly names: readonly string[];
  /** The name of each one's database or schema. */
  readonly places: readonly string[];
  /** For tenants that are schemas: those behind their own on the search path. */
  readonly sharedSchemas?: readonly string[];
}

export type PlanSource = SourceFacts & ({ readonly lockFactor: number } | { readonly lockKey: ToolKey });

interface SourceFacts extends Pick<Source, "format" | "language"> {
  readonly tool?: string;
  /** Quoted. */
  readonly historyTable: string;
  /** The history is in the store instead. */
  readonly isKept?: boolean;
}

export interface Script {
  readonly direction: Direction;
  readonly steps: readonly Step[];
  /** The versions that the history must hold before it runs, and no others. */
  readonly history: readonly string[];
  /** The same as the table holds it. Without this, each version is a row. */
  readonly historyCheck?: HistoryCheck;
  /** Tables that must be empty before it runs. Quoted. */
  readonly assumedEmpty: readonly string[];
  /** Tables that must hold the very rows that its statements were recorded from. */
  readonly copiedRows?: readonly RowsGuard[];
  /** For a script that leaves the history alone: a schema checksum that must be found, or must not be. */
  readonly checksum?: { readonly value: string; readonly isWanted: boolean };
  readonly hazards: readonly Hazard[];
  readonly silenced?: readonly SilencedHazard[];
  /** To be asked of the target's rows before it runs. */
  readonly rowChecks?: readonly RowCheck[];
}

export type RehearsalRecord =
  | {
      readonly rehearsed: true;
      readonly server: ServerVersion;
      readonly fingerprintAfter: string;
      readonly changes: readonly ChangeSummary[];
    }
  | { readonly rehearsed: false; readonly obstacle: string };

export type Verdict = "proven" | "differs" | "partial" | "none" | "unproven";

export interface WayBack {
  readonly verdict: Verdict;
  readonly stop?: Stop;
  /** What turns the schema that it should have left into the one that it did. */
  readonly differences: readonly ChangeSummary[];
  /** From the last step of `forward` to the first. */
  readonly steps?: readonly StepWayBack[];
}

export interface StepWayBack extends MigrationName, Omit<StepVerdict, "index"> {
  readonly isGenerated?: boolean;
  /** For one whose own way back is missing or wrong: SQL that would bring the schema back. It was not rehearsed. */
  readonly offer?: readonly string[];
}
