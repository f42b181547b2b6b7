import type { RunEntry } from "@/lib/runs/stored-run";
import { Badge, type Tone } from "../ui/tone";

const TONES: Readonly<Record<RunEntry["status"], Tone>> = {
  scheduled: "neutral",
  running: "accent",
  applied: "good",
  failed: "danger",
  refused: "warning",
  interrupted: "danger",
};

export function RunStatus({
  status,
  problem,
}: Pick<RunEntry, "status"> & Partial<Pick<RunEntry, "problem">>) {
  if (problem?.code === "cancelled") return <Badge tone="warning">cancelled</Badge>;
  return <Badge tone={TONES[status]}>{status}</Badge>;
}
