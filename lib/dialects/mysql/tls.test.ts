import { expect, test } from "vitest";
import { parseAddress } from "@/lib/config/address";
import { tlsOptions, tlsSettingsOf } from "./tls";

const optionsOf = (query) => tlsOptions(parseAddress(`mysql://db/shop?${query}`).options);

test("another tool's way to ask for TLS is never passed over", () => {
  for (const query of ["tls=true", "sslaccept=strict", "sslMode=VERIFY_IDENTITY"])
    expect(optionsOf(query)).toMatchObject({ rejectUnauthorized: true, verifyIdentity: true });
  for (const query of ["tls=skip-verify", "useSSL=true"])
    expect(optionsOf(query)).toMatchObject({ rejectUnauthorized: false });
  expect(optionsOf("useSSL=false")).toBeUndefined();
  expect(() => optionsOf("tls=custom")).toThrow('"custom" is not an ssl-mode');
});

test("a CA alone asks for the certificate to be checked", () => {
  for (const name of ["ssl-ca", "sslca", "sslcert"])
    expect(tlsSettingsOf({ [name]: "ca.pem" })).toEqual({ mode: "verify_ca", ca: "ca.pem" });
});
