import { changeColumnType } from "./change-column-type";
import { deleteRows } from "./delete-rows";
import { dropCascade } from "./drop-cascade";
import { dropColumn } from "./drop-column";
import { dropPartition } from "./drop-partition";
import { dropSchema } from "./drop-schema";
import { dropTable } from "./drop-table";
import type { HazardRule } from "./rule";
import { truncate } from "./truncate";
import { updateRows } from "./update-rows";

export const hazardRules: readonly HazardRule[] = [
  dropSchema,
  dropTable,
  dropColumn,
  dropPartition,
  dropCascade,
  truncate,
  deleteRows,
  updateRows,
  changeColumnType,
];

/** A hazard that no text shows: the plan runs a file, and not its SQL. */
export const RUN_AS_CODE = "run-as-code";
