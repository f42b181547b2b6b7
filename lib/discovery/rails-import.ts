import { targetName } from "@/lib/config/project";
import { adviceOnPart, type Claimant, type Need } from "./assign-variables";
import { DEVELOPMENT } from "./environments";
import type { Prospect } from "./prospect";
import { reference, requiredIn, soleVariable, variablesIn } from "./template";

const RAILS_VARIABLE = "DATABASE_URL";

/**
 * The databases of the one Rails application whose files can be read as they are. Two cannot be imported, since
 * both have a `primary`. Nor can one in a subfolder where DATABASE_URL, which it would obey, may be another's.
 */
export function chooseImported(prospects: readonly Prospect[]): Prospect[] {
  const importable = prospects.filter(({ isImportable, ambiguity }) => isImportable && !ambiguity);
  const atTop = importable.filter(({ home }) => home === ".");
  if (atTop.length > 0) return atTop;

  const isAlone = new Set(importable.map(({ home }) => home)).size === 1;
  const others = prospects.filter((prospect) => !importable.includes(prospect));
  const isContested = others.some(({ routes }) =>
    routes.some(({ url }) => soleVariable(url) === RAILS_VARIABLE),
  );
  return isAlone && !isContested ? importable : [];
}

/** With the variables that its file reads, which no other database may then have. */
export function asClaimant({ name = "", file, envFiles, connections }: Prospect): Claimant {
  const read = connections.flatMap(({ url, user, password }) => variablesIn([url, user, password].join(" ")));
  const names = new Set([RAILS_VARIABLE, `${name.toUpperCase()}_${RAILS_VARIABLE}`, ...read]);
  const wishes = [...names].map((each) => ({ environment: DEVELOPMENT, url: reference(each), value: "" }));
  return { name, file, envFiles, wishes };
}

export function needsOfImported(prospect: Prospect): Need[] {
  return prospect.connections.flatMap(({ environment, url, password = "" }) => {
    const secrets = [url, password].filter(soleVariable).flatMap(requiredIn);
    const neededBy = targetName(prospect.name ?? "", environment);
    return secrets.map((name) => ({ name, neededBy, advice: adviceOnPart(prospect, name) }));
  });
}
