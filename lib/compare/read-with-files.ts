import type { Project } from "@/lib/config/project";
import type { DialectName } from "@/lib/core/dialect-name";
import { listOf } from "@/lib/core/words";
import type { Dialect } from "@/lib/dialects/dialect";
import { dialects } from "@/lib/dialects/dialects";
import { describeVersion, printsAlike } from "@/lib/dialects/server-version";
import type { SqlText } from "@/lib/dialects/split-statement";
import type { Omissions, ServerVersion } from "@/lib/schema/snapshot";
import { dialectOf } from "@/lib/targets/pools";
import { readFileSide } from "./file-side";
import { readSchemaFile } from "./read-schema-file";
import { type NamedSchemaFile, readSqlText } from "./schema-file";
import { isTarget, type Place, readSide, type Side, type Sides } from "./side";

interface Request {
  readonly from: Place;
  readonly to: Place;
  readonly omissions: Omissions;
  readonly dialect?: DialectName;
}

interface Noted<Value> {
  readonly value: Value;
  readonly notes: readonly string[];
}

/** The sides of a comparison of which one or both are files. */
export async function readWithFiles(project: Project, request: Request): Promise<Sides> {
  const places = [request.from, request.to];
  const target = places.find(isTarget);
  const filePlaces = places.flatMap((place) => (isTarget(place) ? [] : [place]));
  const texts = filePlaces.map(readSqlText);
  const named = target ? dialectOf(target) : request.dialect && dialects[request.dialect];
  const { value: dialect, notes: guessed } = named ? { value: named, notes: [] } : dialectIn(texts);

  // A target given by its URL must not be on the scratch server either.
  const known = { ...project, targets: [...project.targets, ...places.filter(isTarget)] };
  const files: NamedSchemaFile[] = [];
  for (const place of filePlaces) files.push(await readSchemaFile(known, dialect, place, target));
  const { value: omissions, notes: unstated } = withoutUnstated(request.omissions, files);
  const beside = target && (await readSide(target, omissions));

  const loaded: Side[] = [];
  for (const file of files) loaded.push(await readFileSide(known, { dialect, file, omissions, beside }));
  const reread = files.flatMap((file, index) => readByAnother(file, loaded[index]?.snapshot.server));

  const [from, to] = places.map((place) => (isTarget(place) ? beside : loaded.shift()));
  if (!from || !to) throw new Error("A side of the comparison was not read.");
  return {
    dialect,
    from,
    to,
    omissions,
    notes: [...guessed, ...unstated, ...files.flatMap(caveatsOf), ...reread],
  };
}

function dialectIn(texts: readonly SqlText[]): Noted<Dialect> {
  const signed = Object.values(dialects).filter(({ schemaFile }) =>
    texts.some(({ sql }) => schemaFile.signs.test(sql)),
  );
  const [value = dialects.postgres] = signed;
  const note = `The files do not show which server they are for, and were read as ${value.title}. Say otherwise with --dialect.`;
  return { value, notes: signed.length === 1 ? [] : [note] };
}

/** A file that is silent about owners or grants does not ask for them to be taken away. */
function withoutUnstated(asked: Omissions, files: readonly NamedSchemaFile[]): Noted<Omissions> {
  const silentOnOwners = files.filter(({ statesOwners }) => !statesOwners);
  // Between two files, a grant that only one has is a difference that someone wrote.
  const silentOnGrants = files.length === 1 ? files.filter(({ statesGrants }) => !statesGrants) : [];
  const noteOn = (what: string, silent: readonly NamedSchemaFile[]) =>
    silent.length > 0
      ? [`${what} were not compared: they are not in ${listOf(silent.map(({ shownAs }) => shownAs))}.`]
      : [];
  return {
    value: {
      ...asked,
      owners: asked.owners || silentOnOwners.length > 0,
      grants: asked.grants || silentOnGrants.length > 0,
    },
    notes: [
      ...(asked.owners ? [] : noteOn("Owners and definers", silentOnOwners)),
      ...(asked.grants ? [] : noteOn("Grants", silentOnGrants)),
    ],
  };
}

function caveatsOf({ shownAs, caveats, isCutShort }: NamedSchemaFile): string[] {
  const all = isCutShort
    ? ["It lacks a dump's last line, and may have been cut short.", ...caveats]
    : caveats;
  return all.map((caveat) => `${shownAs}: ${caveat}`);
}

function readByAnother({ shownAs, dumpedFrom }: NamedSchemaFile, server?: ServerVersion): string[] {
  if (!dumpedFrom || !server || printsAlike(dumpedFrom, server)) return [];
  return [
    `${shownAs} was dumped from ${describeVersion(dumpedFrom)}, and is shown as ${describeVersion(server)} reads it.`,
  ];
}
