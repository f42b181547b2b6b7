import { quoteName } from "../quote";
import type { Column } from "./objects";
import { areBoth, decimalsOf, parseType, TIMESTAMPS } from "./value-types";
import { doBlock } from "./writer";

/** Whether a timestamp only gains or loses its zone. Under UTC the server does that without a rewrite. */
export function changesZoneOnly(from: Column, to: Column): boolean {
  const [source, target] = [parseType(from.type), parseType(to.type)];
  if (source.brackets || target.brackets || source.bare === target.bare) return false;
  return areBoth(TIMESTAMPS, source, target) && decimalsOf(target) >= decimalsOf(source);
}

/**
 * Tries a checked conversion on every row, where clock changes could merge two values. In USING it would
 * force a rewrite. Unlike a query, a constraint keeps writers out and sees past row security.
 */
export function zoneGuard({ table, bareName }: Column, converted: string): string {
  const fits = `${quoteName(bareName)} IS NULL OR ${converted} IS NOT NULL`;
  return doBlock([
    "BEGIN",
    "  IF current_setting('TimeZone') NOT IN ('UTC', 'Etc/UTC', 'GMT') THEN",
    `    ALTER TABLE ${table} ADD CONSTRAINT signalbox_fits CHECK (${fits});`,
    `    ALTER TABLE ${table} DROP CONSTRAINT signalbox_fits;`,
    "  END IF;",
    "END",
  ]);
}
