export const DEFAULT_PORT = 3000;

/** The paths of the dashboard's pages. */
export const paths = {
  target: (name: string) => `/targets/${encodeURIComponent(name).replace("%40", "@")}`,
  drift: (name: string): string => `${paths.target(name)}/drift`,
  plan: (id: number) => `/plans/${id}`,
  run: (id: number) => `/runs/${id}`,
  compare: (from: string, to = "") => `/compare?${new URLSearchParams({ from, to })}`,
};

export function planLink(id: number): string {
  const dashboard = process.env.SIGNALBOX_URL ?? `http://localhost:${process.env.PORT ?? DEFAULT_PORT}`;
  return dashboard.replace(/\/$/, "") + paths.plan(id);
}
