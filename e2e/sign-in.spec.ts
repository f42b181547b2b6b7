import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { request as forward } from "node:http";
import { createServer } from "node:https";
import { expect } from "@playwright/test";
import Provider from "oidc-provider";
import { freePort } from "@/lib/core/free-port";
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
async function startProvider(redirect) {
  const port = await freePort();
  const provider = new Provider(`http://127.0.0.1:${port}`, {
    clients: [{ client_id: "signalbox", client_secret: "Provider-secret-1", redirect_uris: [redirect] }],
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
  const server = provider.listen(port, "127.0.0.1");
  await once(server, "listening");
  return { issuer: provider.issuer, server };
}

test("OpenID Connect lets in those who were invited and are verified, and nobody else", async ({
  page,
  serve,
}) => {
  const PORT = await freePort();
  const { issuer, server } = await startProvider(`http://localhost:${PORT}/api/auth/callback/oidc`);
  const env = {
    PORT,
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

test.describe("behind a TLS proxy that rewrites the host", () => {
  test.use({ ignoreHTTPSErrors: true });

  test("links, cookies and actions all go by the public address", async ({ page, serve }) => {
    const [PORT, outer] = [await freePort(), await freePort()];
    const selfSigned = "req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout - -out -".split(" ");
    const pem = execFileSync("openssl", selfSigned, { stdio: "pipe" });
    const proxy = createServer({ key: pem, cert: pem }, (request, response) => {
      const headers = {
        ...request.headers,
        host: `127.0.0.1:${PORT}`,
        "x-forwarded-for": request.socket.remoteAddress,
      };
      const inner = forward({
        host: "127.0.0.1",
        port: PORT,
        path: request.url,
        method: request.method,
        headers,
      });
      inner.on("response", (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers)));
      request.pipe(inner.on("error", () => response.destroy()));
    }).listen(outer, "127.0.0.1");

    await serve({ ...project, env: { PORT, SIGNALBOX_URL: `https://localhost:${outer}` } });
    await button(page, "Review shop@staging").click();
    await expect(page).toHaveURL(`https://localhost:${outer}/plans/1`);
    expect(await page.context().cookies()).toMatchObject([{ secure: true, httpOnly: true, sameSite: "Lax" }]);
    proxy.close().closeAllConnections();
  });
});
