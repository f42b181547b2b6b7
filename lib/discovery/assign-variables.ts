import { targetName } from "@/lib/config/project";
import { listOf } from "@/lib/core/words";
import type { NeededVariable } from "./discovery";
import { type EnvFile, fileWith } from "./env-files";
import { DEVELOPMENT } from "./environments";
import { Names, variableName } from "./names";
import { reference, requiredIn, soleVariable, variablesIn } from "./template";
import { ANY_URL, type Wish } from "./wishes";

export type Need = Omit<NeededVariable, "isSet">;

export interface Claimant {
  readonly name: string;
  readonly file: string;
  readonly envFiles: readonly EnvFile[];
  readonly wishes: readonly Wish[];
  readonly placeholders?: Readonly<Record<string, string>>;
}

interface User extends Wish {
  readonly database: string;
  readonly file: string;
}

export interface Assigned {
  readonly targets: Readonly<Record<string, string>>;
  readonly placeholders: Readonly<Record<string, string>>;
  readonly needs: readonly Need[];
  readonly notes: readonly string[];
}

/** Gives each target its URL. One that shares a variable with another gets a new one, since one value cannot serve both. */
export class VariableAssigner {
  /** The targets that want each variable, or each URL that has none. */
  readonly #users = new Map<string, User[]>();
  readonly #names: Names;

  constructor(claimants: readonly Claimant[]) {
    const users = claimants.flatMap(({ name, file, wishes }) =>
      wishes.map((wish) => ({ ...wish, database: name, file })),
    );
    for (const user of users) {
      for (const key of keysOf(user.url)) this.#users.set(key, [...(this.#users.get(key) ?? []), user]);
    }
    this.#names = new Names(this.#users.keys());
  }

  assign(claimant: Claimant): Assigned {
    const targets = claimant.wishes.map((wish) => this.#target(claimant, wish));
    const placeholders = Object.entries(claimant.placeholders ?? {}).map(([key, value]) => ({
      key,
      need: this.#placeholder(claimant, key, value),
    }));
    return {
      targets: Object.fromEntries(targets.map(({ environment, url }) => [environment, url])),
      placeholders: Object.fromEntries(placeholders.map(({ key, need }) => [key, reference(need.name)])),
      needs: [...targets.flatMap(({ needs }) => needs), ...placeholders.map(({ need }) => need)],
      notes: [...new Set(targets.flatMap(({ note }) => note ?? []))],
    };
  }

  /** Even a value that looks harmless is not copied: placeholders are how migrations get passwords. */
  #placeholder(claimant: Claimant, key: string, value: string): Need {
    const { name: neededBy, file } = claimant;
    const own = soleVariable(value);
    if (own) return { name: own, neededBy, advice: adviceOnPart(claimant, own) };
    const name = this.#names.take(variableName(neededBy, "placeholder", key));
    return { name, neededBy, advice: `Set it to the value of the placeholder ${key} in ${file}.` };
  }

  #target(
    claimant: Claimant,
    wish: Wish,
  ): { environment: string; url: string; needs: Need[]; note?: string } {
    const { environment, url, value } = wish;
    const neededBy = targetName(claimant.name, environment);
    const clash = this.#clash(claimant, wish);
    if (url && !clash) {
      const advise = (name: string) =>
        soleVariable(url) ? `Set it to ${value}.` : adviceOnPart(claimant, name);
      return {
        environment,
        url,
        needs: requiredIn(url).map((name) => ({ name, neededBy, advice: advise(name) })),
      };
    }
    // Advice to copy the same value twice would join the two again.
    const sharers = this.#users.get(identityOf(url ?? "")) ?? [];
    const isShared = sharers.filter((user) => user.value === value).length > 1;
    const advice = `Set it to ${isShared ? ANY_URL : value}.`;
    const middle = environment === DEVELOPMENT ? [] : [environment];
    const name = this.#names.take(variableName(claimant.name, ...middle, "database_url"));
    return {
      environment,
      url: reference(name),
      needs: [{ name, neededBy, advice }],
      note: clash,
    };
  }

  /** Among one database's own targets, the first keeps what they share. */
  #clash({ name, file }: Claimant, { environment, url }: Wish): string | undefined {
    for (const key of keysOf(url)) {
      // Databases of one file may well have one host and one password.
      const isRival = (user: User) =>
        user.database !== name && (user.file !== file || key === identityOf(url ?? ""));
      const rivals = (this.#users.get(key) ?? []).filter(isRival);
      const others = listOf([...new Set(rivals.map(({ database }) => database))]);
      const subject = key === url ? "The same URL" : key;
      if (others) return `${subject} is also used by ${others}, so ${name} has a variable of its own.`;
    }
    const [first] = this.#users.get(identityOf(url ?? "")) ?? [];
    if (!first || first.environment === environment) return undefined;
    return `Its environments have the same settings, so each after ${first.environment} has a variable of its own.`;
  }
}

/** A URL that is one variable is known by that variable. */
function identityOf(url: string): string {
  return soleVariable(url) ?? url;
}

function keysOf(url: string | undefined): string[] {
  return url ? [...new Set([...variablesIn(url), identityOf(url)])] : [];
}

export function adviceOnPart({ file, envFiles }: Pick<Claimant, "file" | "envFiles">, name: string): string {
  const holder = fileWith(envFiles, name);
  return holder && !holder.isExample ? `Set it to its value in ${holder.path}.` : `${file} uses it.`;
}
