/**
 * One value for the whole process. Next.js evaluates a module once for each bundle that imports it,
 * so a module-level variable would give every route its own pools.
 */
export function processWide<Value>(name: string, create: () => Value): Value {
  const registry = globalThis as Record<symbol, unknown>;
  const key = Symbol.for(`signalbox.${name}`);
  registry[key] ??= create();
  return registry[key] as Value;
}
