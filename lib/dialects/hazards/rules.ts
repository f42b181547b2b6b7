import { allowNull } from "./allow-null";
import { changeColumnType } from "./change-column-type";
import { changeDefault } from "./change-default";
import { deleteRows } from "./delete-rows";
import { dropCascade } from "./drop-cascade";
import { dropColumn } from "./drop-column";
import { dropConstraint } from "./drop-constraint";
import { dropPartition } from "./drop-partition";
import { dropSchema } from "./drop-schema";
import { dropTable } from "./drop-table";
import { duplicateColumn } from "./duplicate-column";
import { narrowKey } from "./narrow-key";
import { nestedTransaction } from "./nested-transaction";
import { newUnique } from "./new-unique";
import { noLockTimeout } from "./no-lock-timeout";
import { partialFailure } from "./partial-failure";
import { renameColumn } from "./rename-column";
import { renameTable } from "./rename-table";
import { requiredColumn } from "./required-column";
import type { HazardRule } from "./rule";
import { truncate } from "./truncate";
import { unreadCode } from "./unread-code";
import { updateRows } from "./update-rows";
import { wideIndex } from "./wide-index";

/** Those for every dialect. Each adds its own. */
export const commonRules: readonly HazardRule[] = [
  dropSchema,
  dropTable,
  dropColumn,
  dropPartition,
  dropCascade,
  truncate,
  deleteRows,
  updateRows,
  changeColumnType,
  renameTable,
  renameColumn,
  requiredColumn,
  newUnique,
  dropConstraint,
  allowNull,
  changeDefault,
  noLockTimeout,
  partialFailure,
  nestedTransaction,
  unreadCode,
  duplicateColumn,
  narrowKey,
  wideIndex,
];
