import { pathFrom, type Repository, upFrom } from "./repository";
import { isKnown, withDefaults } from "./template";

/**
 * A path in a tool's settings is relative to where the tool is run, which may be any folder above them.
 * Gives the nearest that exists, or else the one beside the settings. None if only code could tell.
 */
export function locate(repository: Repository, folder: string, template: string): string[] {
  const written = withDefaults(template);
  if (!isKnown(written)) return [];
  const paths = upFrom(folder).map((each) => pathFrom(each, written));
  // A bare name such as `migrations` further up is more likely another package's.
  const reach =
    /\w\/\w/.test(written) && !hasOwnManifest(repository, folder, written) ? paths : paths.slice(0, 1);
  return [reach.find((path) => repository.isFolder(path)) ?? pathFrom(folder, written)];
}

/** A package's own paths start at the package, unless they name it. */
function hasOwnManifest(repository: Repository, folder: string, written: string): boolean {
  const namesFolder = pathFrom(".", written).startsWith(`${folder}/`);
  return !namesFolder && isPackage(repository, folder);
}

function isPackage(repository: Repository, folder: string): boolean {
  const manifest =
    /^(?:package\.json|go\.mod|pom\.xml|build\.gradle(?:\.kts)?|Gemfile|Cargo\.toml|pyproject\.toml)$/;
  return repository.filesNamed(folder, manifest).length > 0;
}

/** The nearest folder with a manifest, or else the top. */
export function packageOf(repository: Repository, folder: string): string {
  return upFrom(folder).find((each) => isPackage(repository, each)) ?? ".";
}
