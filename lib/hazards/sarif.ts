import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import type { Dialect } from "@/lib/dialects/dialect";
import type { Severity } from "@/lib/dialects/hazards/rule";
import type { Hazard } from "./hazard";
import type { LintResult } from "./lint";

const LEVELS: Readonly<Record<Severity, string>> = { danger: "error", warning: "warning" };

/** SARIF 2.1.0, as code scanning tools read it. */
export function sarifOf({ hazardRules }: Dialect, results: readonly LintResult[]): unknown {
  const rules = hazardRules.map(({ name, severity, advice, safeWay }) => ({
    id: name,
    shortDescription: { text: name },
    help: { text: `${advice}\n\n${safeWay.sql}\n\n${safeWay.rails}` },
    defaultConfiguration: { level: LEVELS[severity] },
  }));
  const found = results.flatMap(({ file, hazards, silenced }) => [
    ...hazards.map((hazard) => resultOf(file, hazard)),
    ...silenced.map((hazard) => ({
      ...resultOf(file, hazard),
      suppressions: [{ kind: "inSource", justification: hazard.reason }],
    })),
  ]);
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver: { name: "signalbox", rules } }, results: found }],
  };
}

function resultOf(file: string, { rule, severity, consequence, advice, line = 1 }: Hazard) {
  const uri = isAbsolute(file) ? pathToFileURL(file).href : file.split("/").map(encodeURIComponent).join("/");
  return {
    ruleId: rule,
    level: LEVELS[severity],
    message: { text: `${consequence}. ${advice}` },
    locations: [{ physicalLocation: { artifactLocation: { uri }, region: { startLine: line } } }],
  };
}
