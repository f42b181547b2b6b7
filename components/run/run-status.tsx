import type { RunEntry } from "@/lib/runs/stored-run";
import { Badge, type Tone } from "../ui/tone";

const TONES: Readonly<Record<RunEntry["status"], Tone>> = {
  running: "accent",
  applied: "good",
  failed: "danger",
  refused: "warning",
  interrupted: "danger",
};

export function RunStatus({ status }: Pick<RunEntry, "status">) {
  return <Badge tone={TONES[status]}>{status}</Badge>;
}
