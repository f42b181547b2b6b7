import type { Address } from "@/lib/config/address";
import { installedPath } from "@/lib/core/installation";
import { type Measurement, measure, onNode, type Program, signalboxWith } from "./measure";
import { judge, show } from "./report";
import { createPair, type Pair, run, urlsOf } from "./schemas";

const SMALL = 1_000;
const LARGE = 10_000;
const PEER = installedPath("node_modules/@supabase/pg-delta/dist/cli/main.js");

function diff(pair: Pair): Program {
  return signalboxWith("diff", ...urlsOf(pair), "--format", "sql");
}

/** A fast diff counts for nothing unless it found the changes. */
function showDiff(size: number, measurement: Measurement): void {
  const dropped = measurement.output.match(/DROP COLUMN/g)?.length;
  if (dropped !== size / 5)
    throw new Error(`The diff of ${size} tables dropped ${dropped} columns, not ${size / 5}.`);
  show(`signalbox diff, ${size.toLocaleString("en")} tables`, measurement);
}

/** With the statistics that autovacuum would have gathered on a server in use. */
async function analysedPair(server: Address, size: number): Promise<Pair> {
  const pair = await createPair(server, size);
  await Promise.all([pair.from, pair.to].map((address) => run(address, ["vacuum analyze"])));
  return pair;
}

export async function diffOnPostgres(server: Address, quick: boolean): Promise<void> {
  const pair = await analysedPair(server, SMALL);
  const [from, to] = urlsOf(pair);
  const { ours, peer } = measure({
    ours: diff(pair),
    peer: onNode(PEER, "plan", "--source", from, "--desired", to),
  });
  showDiff(SMALL, ours);
  show("pgdelta plan, 1,000 tables", peer);
  judge("our time over the peer's", ours.seconds / peer.seconds, 1 / 3);
  if (quick) return;

  const { small, large } = measure({ small: diff(pair), large: diff(await analysedPair(server, LARGE)) });
  showDiff(LARGE, large);
  judge("our time at 10,000 over 1,000", large.seconds / small.seconds, 12);
  judge("our memory at 10,000, in GB", (large.megabytes ?? Number.NaN) / 1024, 1);
}

function dumpBoth({ from, to }: Pair): Program {
  const connection = ["--no-defaults", `--host=${from.host}`, `--port=${from.port}`, `--user=${from.user}`];
  const args = [...connection, "--no-data", "--skip-lock-tables", "--databases", from.database, to.database];
  return { file: "mariadb-dump", args, env: { MYSQL_PWD: from.password?.reveal() ?? "" } };
}

export async function diffOnMysql(server: Address, quick: boolean): Promise<void> {
  for (const size of quick ? [SMALL] : [SMALL, LARGE]) {
    const pair = await createPair(server, size);
    const { ours, dump } = measure({ ours: diff(pair), dump: dumpBoth(pair) });
    showDiff(size, ours);
    show("mariadb-dump of both schemas", dump);
    console.log(
      `  ${"our time over the dump's".padEnd(36)}${(ours.seconds / dump.seconds).toFixed(2).padStart(7)}`,
    );
  }
}
