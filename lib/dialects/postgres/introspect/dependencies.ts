import { type Catalog, FIRST_USER_OID, type Found } from "./catalog";

const address = (catalog: string, object: string, column: string) =>
  `concat_ws(':', ${catalog}, ${object}, nullif(${column}, 0))`;

// 2200 is the public schema. The server's own triggers and TOAST tables are many, and tell nothing.
const DEPENDENCIES = `
  SELECT ${address("classid", "objid", "objsubid")} AS dependant,
         ${address("refclassid", "refobjid", "refobjsubid")} AS dependency,
         deptype IN ('i', 'e')
           OR classid IN ('pg_amop'::regclass, 'pg_amproc'::regclass) AND refclassid = 'pg_opfamily'::regclass AND deptype = 'a'
           AS "isPart"
  FROM pg_depend
  WHERE objid >= ${FIRST_USER_OID}
    AND (refobjid >= ${FIRST_USER_OID} OR refobjid = 2200 AND refclassid = 'pg_namespace'::regclass)
    AND deptype IN ('n', 'a', 'i', 'e')
    AND NOT (classid = 'pg_trigger'::regclass AND deptype = 'i')`;

interface DependencyRow {
  readonly dependant: string;
  readonly dependency: string;
  readonly isPart: boolean;
}

/** By the id of an object, or by the address of a default, the ids of the objects that it depends on. */
export type Dependencies = ReadonlyMap<string, ReadonlySet<string>>;

export async function readDependencies({ session }: Catalog, found: readonly Found[]): Promise<Dependencies> {
  const rows = await session.query<DependencyRow>(DEPENDENCIES);
  const resolve = resolver(found, rows);
  const dependencies = new Map<string, Set<string>>();
  for (const row of rows) {
    const [dependant, dependency] = [resolve(row.dependant), resolve(row.dependency)];
    if (!dependant || !dependency || dependant === dependency) continue;
    dependencies.set(dependant, (dependencies.get(dependant) ?? new Set()).add(dependency));
  }
  return dependencies;
}

/** Leads from an address to its object: from an array type to its element, from a member to its extension. */
function resolver(found: readonly Found[], rows: readonly DependencyRow[]) {
  const known = new Map<string, string>();
  for (const { form, address, defaultAddress, id } of found) {
    if (form !== "column note") known.set(address, id);
    if (defaultAddress) known.set(defaultAddress, defaultAddress);
  }
  const wholes = new Map<string, string>();
  for (const row of rows) if (row.isPart) wholes.set(row.dependant, row.dependency);

  return function resolve(address: string): string | undefined {
    const id = known.get(address);
    if (id) return id;
    const lastColon = address.lastIndexOf(":");
    const relation = lastColon > address.indexOf(":") ? address.slice(0, lastColon) : undefined;
    const whole = wholes.get(address) ?? relation;
    return whole && resolve(whole);
  };
}
