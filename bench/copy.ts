import { type Address, revealUrl } from "@/lib/config/address";
import { libpqVariables } from "./libpq";
import { median, runOnce, signalboxWith } from "./measure";
import { withProject } from "./project";
import { judge, show } from "./report";
import { run } from "./schemas";

const ROWS = 1_000_000;
const ROUNDS = 3;

const TABLE = [
  "CREATE TABLE events (id bigserial PRIMARY KEY, user_id int NOT NULL, name text, amount numeric(10, 2), at timestamptz)",
  `INSERT INTO events (user_id, name, amount, at)
   SELECT n % 1000, md5(n::text), n / 100.0, now() - make_interval(secs => n) FROM generate_series(1, ${ROWS}) n`,
  "VACUUM ANALYZE",
];

/** `server` must be no newer than the machine's pg_dump. */
export async function benchCopy(server: Address): Promise<void> {
  const at = (database: string) => ({ ...server, database });
  await run(server, ["CREATE DATABASE source", "CREATE DATABASE ours", "CREATE DATABASE peer"]);
  await run(at("source"), TABLE);
  await withProject({ source: revealUrl(at("source")), bench: revealUrl(at("ours")) }, async (root) => {
    const env = { ...libpqVariables(server), XDG_CACHE_HOME: root };
    const copy = signalboxWith("copy", "app@source", "app@bench", "--tables", "events", "--yes");
    const piped = {
      file: "sh",
      args: ["-ec", "pg_dump -t events source | psql -qX -v ON_ERROR_STOP=1 peer"],
      env,
    };
    const rounds = [];
    while (rounds.length < ROUNDS) {
      for (const name of ["ours", "peer"]) await run(at(name), ["DROP TABLE IF EXISTS events"]);
      rounds.push({ ours: runOnce({ ...copy, cwd: root, env }), peer: runOnce(piped) });
    }
    const [ours, peer] = [median(rounds.map((each) => each.ours)), median(rounds.map((each) => each.peer))];
    show("signalbox copy, a million rows", ours);
    show("pg_dump | psql", peer);
    judge("our time over theirs", ours.seconds / peer.seconds, 3);
    judge("our megabytes", ours.megabytes ?? Number.NaN, 300);
  });
}
