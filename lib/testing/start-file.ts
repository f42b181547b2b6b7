import { processWide } from "@/lib/core/process-wide";

// Test files share a process. A secret from an earlier one would be masked in this one, and hide a leak.
processWide("secrets", () => new Set()).clear();
