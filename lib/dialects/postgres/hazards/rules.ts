import type { HazardRule } from "../../hazards/rule";
import { commonRules } from "../../hazards/rules";
import { blockingIndexBuild } from "./blocking-index-build";
import { blockingScan } from "./blocking-scan";
import { charColumn } from "./char-column";
import { corruptingIndexBuild } from "./corrupting-index-build";
import { createTrigger } from "./create-trigger";
import { detachPartition } from "./detach-partition";
import { dropIndex } from "./drop-index";
import { enumPosition } from "./enum-position";
import { jsonColumn } from "./json-column";
import { longLock } from "./long-lock";
import { longName } from "./long-name";
import { needsNoTransaction } from "./needs-no-transaction";
import { renameEnumLabel } from "./rename-enum-label";
import { renameSchema } from "./rename-schema";
import { serialColumn } from "./serial-column";
import { tableRewrite } from "./table-rewrite";
import { timestampColumn } from "./timestamp-column";
import { unqualifiedName } from "./unqualified-name";

export const hazardRules: readonly HazardRule[] = [
  ...commonRules,
  tableRewrite,
  blockingIndexBuild,
  blockingScan,
  longLock,
  dropIndex,
  detachPartition,
  needsNoTransaction,
  createTrigger,
  renameEnumLabel,
  renameSchema,
  corruptingIndexBuild,
  longName,
  enumPosition,
  jsonColumn,
  charColumn,
  timestampColumn,
  serialColumn,
  unqualifiedName,
];
