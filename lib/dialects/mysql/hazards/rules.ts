import type { HazardRule } from "../../hazards/rule";
import { commonRules } from "../../hazards/rules";
import { blockingIndexBuild } from "./blocking-index-build";
import { forcedLock } from "./forced-lock";
import { ignoredReference } from "./ignored-reference";
import { onlineRebuild } from "./online-rebuild";
import { tableRewrite } from "./table-rewrite";

export const hazardRules: readonly HazardRule[] = [
  ...commonRules,
  tableRewrite,
  blockingIndexBuild,
  onlineRebuild,
  forcedLock,
  ignoredReference,
];
