"use client";

import type { ConnectionLimits } from "@/lib/config/project";
import type { Outcome } from "@/lib/core/errors";
import { listOf } from "@/lib/core/words";
import type { PoolUsage } from "@/lib/targets/pools";
import { Empty } from "../ui/empty";
import { FormDialog } from "../ui/form-dialog";
import { PageHeading } from "../ui/headings";

interface PoolListProps {
  readonly pools: readonly PoolUsage[];
  readonly limits?: ConnectionLimits;
  disconnect(key?: string): Promise<Outcome<void>>;
}

export function PoolList({ pools, limits, disconnect }: PoolListProps) {
  const open = pools.reduce((sum, { busy, idle }) => sum + busy + idle, 0);
  const button = (pool?: PoolUsage) => (
    <FormDialog
      opener={{
        children: pool ? "Disconnect…" : "Disconnect all…",
        "aria-label": pool && `Disconnect ${pool.label}`,
      }}
      title={`Close the connections to ${pool?.label ?? "all databases"}?`}
      description="Idle ones are closed now, and the others when their work ends. New ones are opened as they are needed."
      submitLabel="Disconnect"
      action={() => disconnect(pool?.key)}
    />
  );
  return (
    <>
      <PageHeading title="Connections" actions={open > 0 && button()}>
        <span>{open} open in this process</span>
        {limits && (
          <span>
            At most {limits.perServer} to a server, and {limits.total} in all
          </span>
        )}
      </PageHeading>
      {open === 0 ? (
        <Empty title="No connection is open">
          One is opened when a target is looked at, and closed when it has lain idle.
        </Empty>
      ) : (
        <ul className="panel divide-y divide-line">
          {pools.map((pool) => (
            <li key={pool.key} className="flex flex-wrap items-center gap-x-4 gap-y-1 px-4 py-2.5">
              <div className="wrap-anywhere min-w-0 flex-1 basis-60">
                <p className="font-mono text-xs">{pool.label}</p>
                <p className="text-muted">{listOf(pool.targets)}</p>
              </div>
              <span className="tabular-nums">
                {pool.busy} in use, {pool.idle} idle
              </span>
              {button(pool)}
            </li>
          ))}
        </ul>
      )}
    </>
  );
}
