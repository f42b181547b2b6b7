import { z } from "zod";
import { type CompareView, inRanges } from "@/components/compare/compare-view";
import type { Context } from "@/lib/auth/context";
import { type ChangeSummary, summariseChanges } from "@/lib/compare/change-summary";
import { type Choice, possibleRenames } from "@/lib/compare/compare-schemas";
import { readPair, type SchemaPair } from "@/lib/compare/read-pair";
import { refusal } from "@/lib/core/errors";
import { digestOf } from "@/lib/core/hash";
import { viewableSide } from "@/lib/plans/viewable-side";
import type { Rename } from "@/lib/schema/change";
import { fingerprint } from "@/lib/schema/fingerprint";
import type { Omissions } from "@/lib/schema/snapshot";
import { parseInput } from "./input";

const ticked = z.unknown().optional().transform(Boolean);
const optionalText = z.string().optional().catch(undefined);

export const compareQuery = z.object({
  from: z.string().catch(""),
  to: z.string().catch(""),
  ignoreOwners: ticked,
  ignoreGrants: ticked,
  ignore: z.string().catch(""),
  seen: optionalText,
  pick: optionalText,
  rename: optionalText,
});

/** What a link stands for, now. */
export interface OpenedView {
  /** Without the link's choices, if they were made among other changes. */
  readonly view: CompareView;
  readonly omissions: Omissions;
  readonly pair: SchemaPair;
  readonly changes: readonly ChangeSummary[];
  readonly renames: readonly Rename[];
  readonly choice: Choice;
}

export async function openView(context: Context, asked: CompareView): Promise<OpenedView> {
  const patterns = asked.ignore.split(/[\s,]+/).filter(Boolean);
  const omissions = { owners: asked.ignoreOwners, grants: asked.ignoreGrants, patterns };
  const [from, to] = [viewableSide(context, asked.from), viewableSide(context, asked.to)];
  const pair = await readPair(context.project, { from, to, omissions });

  const seen = digestOf([pair.from, pair.to].map(fingerprint)).slice(0, 16);
  const view = seen === asked.seen ? asked : { ...asked, seen, pick: undefined, rename: undefined };
  const changes = summariseChanges(pair.from, pair.to);
  const renames = possibleRenames(pair, {});
  const choice = {
    only: view.pick ? inRanges(changes, view.pick).map(({ id }) => id) : undefined,
    renames: inRanges(renames, view.rename ?? "").map((rename) => ({ from: rename.from, to: rename.to })),
  };
  return { view, omissions, pair, changes, renames, choice };
}

/** For acting on what the page showed, and on nothing else. */
export async function reopenView(context: Context, given: unknown): Promise<OpenedView> {
  const asked = parseInput(compareQuery, given);
  const opened = await openView(context, asked);
  if (opened.view.seen === asked.seen) return opened;
  throw refusal(
    "schema_moved",
    `${asked.from} or ${asked.to} has changed since they were compared. Nothing was done.`,
    "Reload the page, and choose again.",
  );
}
