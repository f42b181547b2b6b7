import { join } from "node:path";
import { expect, test } from "vitest";
import { createFolder } from "@/lib/testing/projects";
import { readMigrationFile } from "../folder";
import { requireRubyText } from "./ruby-text";

function check(content) {
  const { root } = createFolder({ "seeds.rb": content });
  return () => requireRubyText(readMigrationFile({ path: join(root, "seeds.rb"), shownAs: "seeds.rb" }));
}

test.each(["# Users\nputs 1", "\uFEFF# Users\r\nputs 1\r\n", "puts 1\r", ""])("Ruby can read %j", (text) => {
  expect(check(text)).not.toThrow();
});

test("a file that Ruby would misread is refused with the cause", () => {
  expect(check("# Users\rputs 1")).toThrow("seeds.rb ends its lines with a carriage return alone");
  expect(check(Buffer.from("\uFEFFputs 1\n", "utf16le"))).toThrow("seeds.rb is in UTF-16");
});
