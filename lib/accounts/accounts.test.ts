import { expect, test } from "vitest";
import { actorOfToken } from "@/lib/auth/identify";
import { may } from "@/lib/auth/permissions";
import { addPerson, tokenOf } from "@/lib/testing/people";
import { createProject, openContext } from "@/lib/testing/projects";
import { firstAdminLink, invite, listLinks, revokeLink } from "./links";
import { setDisabled, setRoles } from "./people";
import { redeemLink } from "./redeem-link";
import { signInWithPassword } from "./sign-in";
import { listTokens, revokeToken } from "./tokens";

const PASSWORD = "long enough to pass";

async function create() {
  const project = await createProject("postgres", {});
  const context = await openContext(project);
  const caller = (client = "here") => ({ store: context.store, headers: new Headers(), client });
  const redeem = (link, form = {}) =>
    codeOf(
      redeemLink(caller(), link.trim().split("/").at(-1), {
        name: "New",
        email: "new@example.test",
        password: PASSWORD,
        ...form,
      }),
    );
  const signIn = (email, password, client = undefined) =>
    codeOf(signInWithPassword(caller(client), email, password));
  return { project, context, redeem, signIn, query: (sql) => context.store.pool.query(sql) };
}

const codeOf = (work) =>
  work.then(
    () => "done",
    (error) => error.problem?.code ?? error,
  );

test("the first admin's link works once, survives a slip, and is replaced at each start", async () => {
  const { context, redeem, signIn } = await create();
  const [old, link] = [await firstAdminLink(context.store), await firstAdminLink(context.store)];
  expect(await redeem(old)).toBe("bad_link");
  expect([await redeem(link, { password: "short" }), await redeem(link, { email: "none" })]).toEqual([
    "bad_password",
    "bad_email",
  ]);

  const outcomes = await Promise.all([redeem(link), redeem(link)]);
  expect(outcomes.sort()).toEqual(["bad_link", "done"]);
  expect(await firstAdminLink(context.store)).toBeUndefined();
  expect(await signIn(" NEW@example.test", PASSWORD)).toBe("done");
});

test("an invitation is for one address, and stops working when revoked or old", async () => {
  const { context, redeem, signIn, query } = await create();
  const revoked = await invite(context, "gone@example.test", []);
  await revokeLink(context, (await listLinks(context))[0].id);
  const expired = await invite(context, "late@example.test", []);
  await query("UPDATE links SET expires_at = now()");
  expect([await redeem(revoked), await redeem(expired)]).toEqual(["bad_link", "bad_link"]);

  await redeem(await invite(context, "asked@example.test", []));
  expect([await signIn("new@example.test", PASSWORD), await signIn("asked@example.test", PASSWORD)]).toEqual([
    "wrong_password",
    "done",
  ]);
});

test("the command's link replaces a password, and a disabled account stays out", async () => {
  const { project, context, redeem, signIn } = await create();
  await addPerson(context, "admin", "admin");
  const { actor } = await addPerson(context, "other");
  await redeem((await project.signalbox("password-link other@example.test")).out);
  expect(await signIn("other@example.test", PASSWORD)).toBe("done");
  await setDisabled(context, actor.userId, true);
  expect(await signIn("other@example.test", PASSWORD)).toBe("wrong_password");
});

test("no token makes a password link, and the refusal says what does", async () => {
  const { project, context } = await create();
  const SIGNALBOX_TOKEN = await tokenOf(await addPerson(context, "admin", "admin"), "override");
  expect(await project.signalbox("password-link admin@example.test", { SIGNALBOX_TOKEN })).toMatchObject({
    code: 4,
    err: expect.stringContaining("unset SIGNALBOX_TOKEN"),
  });
});

test("guesses at a password are limited, from however many addresses, and for a while", async () => {
  const { context, redeem, signIn, query } = await create();
  await redeem(await firstAdminLink(context.store));
  for (let guess = 0; guess < 10; guess++)
    expect(await signIn("new@example.test", "a guess", `${guess}`)).toBe("wrong_password");
  expect(await signIn("new@example.test", PASSWORD)).toBe("too_many_attempts");
  await query("UPDATE attempts SET created_at = now() - interval '16 minutes'");
  expect(await signIn("new@example.test", PASSWORD)).toBe("done");
});

test("an admin's links go with the role", async () => {
  const { context, redeem } = await create();
  const [one, other] = [await addPerson(context, "one", "admin"), await addPerson(context, "other", "admin")];
  const kept = await invite(other, "again@example.test", [{ role: "admin", environment: "*" }]);
  await setRoles(one, other.actor.userId, []);
  expect(await redeem(kept)).toBe("bad_link");
});

test("the last admin stays one", async () => {
  const { context } = await create();
  const [one, other] = [await addPerson(context, "one", "admin"), await addPerson(context, "other", "admin")];
  const outcomes = [setRoles(one, other.actor.userId, []), setDisabled(other, one.actor.userId, true)];
  expect((await Promise.all(outcomes.map(codeOf))).sort()).toEqual(["done", "last_admin"]);
});

test("a token does what its scope, its environment and its owner all allow, until it is revoked or old", async () => {
  const { context, query } = await create();
  const admin = await addPerson(context, "admin", "admin");
  const author = await addPerson(context, "author", "author");
  const allowed = async (token) => {
    const actor = await actorOfToken(context.store, token);
    const asked = ["view@a", "plan@a", "apply@a", "approve@a", "view@b"];
    return asked.filter((each) => may(actor, each.split("@")[0], each)).join(" ");
  };
  expect(await allowed(await tokenOf(admin, "read"))).toBe("view@a view@b");
  expect(await allowed(await tokenOf(admin, "apply", "a"))).toBe("view@a plan@a apply@a");
  const token = await tokenOf(author, "apply");
  expect(await allowed(token)).toBe("view@a plan@a view@b");
  expect(JSON.stringify((await query("SELECT * FROM tokens")).rows)).not.toContain(token.slice(4));

  expect(await codeOf(revokeToken(author, 1))).toBe("not_found");
  await revokeToken(author, (await listTokens(author))[0].id);
  expect(await codeOf(allowed(token))).toBe("not_signed_in");
  const old = await tokenOf(author, "read");
  await query("UPDATE tokens SET expires_at = now()");
  expect(await codeOf(allowed(old))).toBe("not_signed_in");
});
