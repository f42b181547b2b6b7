import { basename, posix } from "node:path";
import { isEngine } from "./engines";
import type { FoundDatabase } from "./find-databases";
import { packageOf } from "./locate";
import { isWithin, type Repository } from "./repository";

/** These say where code lives, and not whose database it is. */
const GENERIC =
  /^(?:apps?|packages?|services?|modules?|libs?|internal|pkg|cmd|src|main|resources|conf(?:ig)?|scripts?|db|databases?|data|sql|schemas?|stor(?:e|age)|repo(?:sitory)?|infra(?:structure)?|persistence|migrat(?:e|ions?)|prisma|drizzle|flyway|goose|dbmate|primary|)$/;

/** Hands out names, each once. */
export class Names {
  readonly #taken: Set<string>;

  constructor(taken: Iterable<string>) {
    this.#taken = new Set(taken);
  }

  /** The first that is free, or else the first with a number. */
  take(...wishes: string[]): string {
    let name = wishes.find((wish) => !this.#taken.has(wish));
    for (let number = 2; !name || this.#taken.has(name); number++) name = `${wishes[0]}_${number}`;
    this.#taken.add(name);
    return name;
  }
}

/** Each is named after its package or a telling folder above its migrations, and after more where that is not enough. */
export function withNames<Each extends FoundDatabase>(
  repository: Repository,
  databases: readonly Each[],
  taken: readonly string[],
): (Each & { readonly name: string })[] {
  const wishes = databases.map((database) => wishesOf(repository, database));
  const isOwn = (wish: string) => wishes.filter((each) => each.includes(wish)).length === 1;
  // The usual name goes to the one database that has no other to tell it by.
  const needy = wishes.filter((each) => !each.some(isOwn)).map(([first]) => first);
  const names = new Names(taken);
  return databases.map((database, index) => {
    const [first = "app", ...others] = wishes[index] ?? [];
    const own = [first, ...others].filter(isOwn);
    const isContested = needy.filter((name) => name === first).length > 1;
    const usual = isContested ? [] : [first];
    return { ...database, name: names.take(...own, ...usual, `${first}_${slug(database.format)}`) };
  });
}

function wishesOf(repository: Repository, database: FoundDatabase): string[] {
  const { name, home, file, folders } = database;
  const folder = folders[0] ?? posix.dirname(file);
  const project = slug(basename(repository.root)) || "app";
  const words = wordsOf(name ? `${home}/${name}` : folder);
  const telling = words.filter(isTelling);
  const nearest = telling.at(-1) ?? project;
  const pair = telling.slice(-2).join("_") || project;

  // Below a package or a tool's settings, folders are more often named for layers than for databases.
  const isConfigured = file !== folder && isWithin(folder, home);
  const owner = wordsOf(isConfigured ? home : packageOf(repository, folder)).findLast(isTelling);
  const first = name ? pair : (owner ?? (folders.length > 1 ? project : nearest));
  const byEngine = words.filter(isEngine).map((engine) => `${first}_${engine}`);
  const inner = owner && owner !== nearest && !name ? `${owner}_${nearest}` : nearest;
  return [first, ...(name ? [] : [inner]), pair, ...byEngine];
}

function wordsOf(path: string): string[] {
  return path.split("/").map((part) => slug(part).replace(/^migrations?_|_migrat(?:e|ions?)$/, ""));
}

function isTelling(word: string): boolean {
  return !GENERIC.test(word) && !isEngine(word);
}

function slug(text: string): string {
  const plain = text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  return plain
    .replace(/[^a-z0-9]+/g, "_")
    .slice(0, 40)
    .replace(/^_|_$/g, "");
}

export function variableName(...words: string[]): string {
  return words
    .join("_")
    .toUpperCase()
    .replace(/\W/g, "_")
    .replace(/^(?=\d)/, "DB_");
}
