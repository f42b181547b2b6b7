import { execFileSync } from "node:child_process";
import { createServer, request as forward } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { expect } from "@playwright/test";
import Provider from "oidc-provider";
import { listenOnLoopback } from "@/lib/core/listen";
import { button, invite, openDialog, PASSWORD, test, useLink } from "./fixtures";

const project = { migrations: { "1_a.sql": "CREATE TABLE a ();" }, environments: ["staging"] };

async function signIn(page, email, password) {
  await expect(button(page, "Sign in")).toBeEnabled();
  await page.getByLabel("Email").fill(email);
  await page.getByLabel("Password").fill(password);
  await button(page, "Sign in").click();
}

test("a password leads to the page that was asked for, and changing it ends other sessions", async ({
  page,
  serve,
}) => {
  const { url, stranger } = await serve(project);
  const other = await stranger();
  await other.goto(`${url}/targets/shop@staging`);
  await signIn(other, "admin@example.test", "a wrong password");
  await expect(other.getByText("the password is wrong")).toBeVisible();
  await signIn(other, "admin@example.test", PASSWORD);
  await expect(other.getByRole("heading", { name: "shop@staging" })).toBeVisible();

  await page.goto(`${url}/account`);
  await openDialog(page, "Change password…");
  await page.getByLabel("Present password").fill(PASSWORD);
  await page.getByLabel("New password").fill("another long password");
  await button(page, "Change").click();
  await expect(page.getByText("Your password is changed.")).toBeVisible();
  await other.reload();
  await expect(other).toHaveURL(/sign-in/);

  await other.goto(`${url}/sign-in?next=//elsewhere.example`);
  await signIn(other, "admin@example.test", "another long password");
  await expect(other).toHaveURL(`${url}/`);
  await button(other, "Sign out").click();
  await expect(other).toHaveURL(/sign-in/);
  expect((await other.request.get(`${url}/api/drift`)).status()).toBe(401);
});

/** Whoever is typed in is signed in and consents. The address of `unverified…` is not verified. */
async function startProvider() {
  const server = createServer();
  const client = {
    client_id: "signalbox",
    client_secret: "Provider-secret-1",
    redirect_uris: ["http://localhost/api/auth/callback/oidc"],
    // The dashboard has no port yet, and a native client may be sent back to any port of localhost.
    application_type: "native",
  };
  const provider = new Provider(`http://127.0.0.1:${await listenOnLoopback(server)}`, {
    clients: [client],
    claims: { email: ["email", "email_verified"], profile: ["name"] },
    features: { devInteractions: { enabled: false } },
    findAccount: (_, sub) => ({
      accountId: sub,
      claims: () => ({
        sub,
        name: sub,
        email: `${sub}@example.test`,
        email_verified: !sub.startsWith("unverified"),
      }),
    }),
  });
  provider.use(async (call, next) => {
    if (!call.path.startsWith("/interaction/")) return next();
    const accountId = call.query.login;
    if (!accountId)
      return Object.assign(call, {
        type: "html",
        body: '<form><input name="login" aria-label="Login"></form>',
      });
    const grant = new provider.Grant({ accountId, clientId: "signalbox" });
    grant.addOIDCScope("openid email profile");
    const result = { login: { accountId }, consent: { grantId: await grant.save() } };
    call.redirect(await provider.interactionResult(call.req, call.res, result));
  });
  server.on("request", provider.callback());
  return { issuer: provider.issuer, server };
}

test("OpenID Connect lets in those who were invited and are verified, and nobody else", async ({
  page,
  serve,
}) => {
  const { issuer, server } = await startProvider();
  const env = {
    SIGNALBOX_OIDC_ISSUER: issuer,
    SIGNALBOX_OIDC_CLIENT_ID: "signalbox",
    SIGNALBOX_OIDC_CLIENT_SECRET: "Provider-secret-1",
  };
  const { url, stranger } = await serve({ ...project, env });
  for (const name of ["invited", "unverified"]) {
    await useLink(await stranger(), await invite(page, url, name, ["viewer in staging"]), name, "");
  }
  const enter = async (login) => {
    const own = await stranger();
    await own.goto(`${url}/activity`);
    await button(own, "Use single sign-on").click();
    await own.getByLabel("Login").fill(login);
    await own.keyboard.press("Enter");
    return own;
  };

  const invited = await enter("invited");
  await expect(invited.getByRole("heading", { name: "Activity" })).toBeVisible();
  await expect(invited.getByRole("link", { name: "Account: invited" })).toBeVisible();
  for (const login of ["unknown", "unverified"]) {
    const refused = await enter(login);
    await expect(refused.getByText("Single sign-on did not let you in")).toBeVisible();
    expect((await refused.request.get(`${url}/api/drift`)).status()).toBe(401);
  }
  server.close().closeAllConnections();
});

const forwardTo = (port) => (request, response) => {
  const headers = {
    ...request.headers,
    host: `127.0.0.1:${port}`,
    "x-forwarded-for": request.socket.remoteAddress,
  };
  const inner = forward({ host: "127.0.0.1", port, path: request.url, method: request.method, headers });
  inner.on("response", (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers)));
  request.pipe(inner.on("error", () => response.destroy()));
};

test.describe("behind a TLS proxy that rewrites the host", () => {
  test.use({ ignoreHTTPSErrors: true });

  test("links, cookies and actions all go by the public address", async ({ page, serve }) => {
    const selfSigned = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout - -out -".split(" ");
    const pem = execFileSync("openssl", selfSigned, { stdio: "pipe" });
    const proxy = createTlsServer({ key: pem, cert: pem });
    const outer = await listenOnLoopback(proxy);

    await serve({
      ...project,
      env: { SIGNALBOX_URL: `https://localhost:${outer}` },
      onReady: ({ port }) => proxy.on("request", forwardTo(port)),
    });
    await button(page, "Review shop@staging").click();
    await expect(page).toHaveURL(`https://localhost:${outer}/plans/1`);
    expect(await page.context().cookies()).toMatchObject([{ secure: true, httpOnly: true, sameSite: "Lax" }]);
    proxy.close().closeAllConnections();
  });
});
