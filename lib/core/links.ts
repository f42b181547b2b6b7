export const DEFAULT_PORT = 3000;

/** The paths of the dashboard's pages. */
export const paths = {
  target: (name: string) => `/targets/${encodeURIComponent(name).replace("%40", "@")}`,
  drift: (name: string): string => `${paths.target(name)}/drift`,
  plan: (id: number) => `/plans/${id}`,
  run: (id: number) => `/runs/${id}`,
  rollout: (id: number) => `/rollouts/${id}`,
  fleet: (name: string) => `/fleets/${encodeURIComponent(name).replace("%40", "@")}`,
  signIn: (next = "/") => (next === "/" ? "/sign-in" : `/sign-in?${new URLSearchParams({ next })}`),
  link: (secret: string) => `/sign-in/${secret}`,
  compare: (from: string, to = "") => `/compare?${new URLSearchParams({ from, to })}`,
};

/** Where people reach the dashboard. `serve` sets the variable if nobody has. */
export function dashboardUrl(): string {
  const url = process.env.SIGNALBOX_URL || `http://localhost:${process.env.PORT ?? DEFAULT_PORT}`;
  return url.replace(/\/$/, "");
}

export function planLink(id: number): string {
  return dashboardUrl() + paths.plan(id);
}

/** A path on this site, whatever was asked for: a sign-in must not lead anywhere else. */
export function localPath(asked: string | undefined): string {
  return asked && /^\/(?!\/)[\w\-./?&=%@+:~,#]*$/.test(asked) ? asked : "/";
}

/** A URL's query, without what is empty. True is written as a ticked box sends it. */
export function queryOf(values: object): string {
  const said = Object.entries(values).filter(([, value]) => value);
  return new URLSearchParams(
    said.map(([key, value]) => [key, value === true ? "on" : String(value)]),
  ).toString();
}
