import { countOf } from "@/lib/core/words";
import { type Assigned, type Need, VariableAssigner } from "./assign-variables";
import type { DiscoveredDatabase, Discovery, LeftOut, NeededVariable } from "./discovery";
import { readEnvFile } from "./env-files";
import { findDatabases, placeOf } from "./find-databases";
import { withNames } from "./names";
import { type Prospect, prospectOf } from "./prospect";
import { asClaimant, chooseImported, needsOfImported } from "./rails-import";
import { Repository } from "./repository";
import { MOST_FOLDERS, walk } from "./walk";
import { wishOf } from "./wishes";

/** Looks through a repository. It runs none of its code, connects to nothing and changes nothing. */
export function discover(folder: string): Discovery {
  const repository = new Repository(folder);
  const { folders, isComplete } = walk(repository);
  const found = findDatabases(repository, folders);
  const prospects = found.databases.map((database) => prospectOf(repository, database));
  const usable = prospects.filter(({ unsupported }) => !unsupported);

  const imported = chooseImported(usable);
  const reserved = imported.map(asClaimant);
  const rest = usable.filter((prospect) => !imported.includes(prospect));
  const named = withNames(
    repository,
    rest,
    reserved.map(({ name }) => name),
  ).map((prospect) => ({
    ...prospect,
    wishes: prospect.routes.map((route) => wishOf(route, prospect.envFiles)),
  }));
  const assigner = new VariableAssigner([...reserved, ...named]);
  const written = named.map((prospect) => ({ prospect, assigned: assigner.assign(prospect) }));
  const needs = written
    .filter(({ prospect }) => !prospect.ambiguity)
    .flatMap(({ assigned }) => assigned.needs);

  return {
    imports: [...new Set(imported.map(({ file }) => file))],
    databases: [
      ...imported.map(ofImported),
      ...written.map(({ prospect, assigned }) => ofWritten(prospect, assigned)),
    ],
    variables: checked(repository, [...imported.flatMap(needsOfImported), ...needs]),
    leftOut: [...prospects.flatMap(ofUnsupported), ...found.leftOut],
    notes: notesOn(repository, isComplete),
  };
}

function ofImported({ name = "", format, file, folders }: Prospect): DiscoveredDatabase {
  return { name, format, foundIn: file, migrations: folders, targets: {}, isImported: true, notes: [] };
}

function ofWritten(prospect: Prospect, { targets, placeholders, notes }: Assigned): DiscoveredDatabase {
  const { name = "", format, file, folders, ambiguity, historyTable, historySchema, flyway } = prospect;
  return {
    name,
    format,
    foundIn: file,
    migrations: folders,
    targets,
    ambiguity,
    historyTable,
    historySchema,
    flyway,
    placeholders,
    notes: [...prospect.notes, ...notes],
  };
}

function ofUnsupported(prospect: Prospect): LeftOut[] {
  const { unsupported, name, file } = prospect;
  const path = name && name !== "primary" ? `${file} (${name})` : placeOf(prospect);
  return unsupported ? [{ path, reason: unsupported }] : [];
}

function checked(repository: Repository, needs: readonly Need[]): NeededVariable[] {
  const { values } = readEnvFile(repository, ".env");
  return needs
    .filter((need) => need === needs.find(({ name }) => name === need.name))
    .map((need) => ({ ...need, isSet: Boolean(process.env[need.name] ?? values[need.name]) }));
}

function notesOn({ unreadable }: Repository, isComplete: boolean): string[] {
  const cutOff = `Only the first ${countOf(MOST_FOLDERS, "folder")} were searched. Name a smaller part with --project.`;
  return [
    ...[...unreadable].map((path) => `${path} could not be read, so what it says is missing here.`),
    ...(isComplete ? [] : [cutOff]),
  ];
}
