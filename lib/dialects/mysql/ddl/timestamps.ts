import type { Column } from "./objects";

/** The session variables under which these columns' clauses mean what they meant when they were read. */
export function timestampNeeds(columns: readonly Column[]): Record<string, string> {
  const stamps = columns.filter(({ type, generated }) => type.startsWith("timestamp") && !generated);
  const hasMoment = stamps.some(({ attributes }) => /^(NOT )?NULL DEFAULT '(?!0000)/.test(attributes));
  // Older servers give such a column a default and an ON UPDATE of their own accord.
  const lacksDefault = stamps.some(({ attributes }) => /^NOT NULL(?! DEFAULT)/.test(attributes));
  return {
    ...(hasMoment && { time_zone: "'+00:00'" }),
    ...(lacksDefault && { explicit_defaults_for_timestamp: "ON" }),
  };
}
