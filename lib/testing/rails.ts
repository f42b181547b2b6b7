import { cpSync } from "node:fs";
import { join } from "node:path";
import { revealUrl } from "@/lib/config/address";
import { run } from "./programs";

/** A file whose class has a model, User, so that the body starts on line 3. */
export function migration(version, name, body) {
  const className = name.replace(/(?:^|_)(\w)/g, (_, letter) => letter.toUpperCase());
  const head = `class ${className} < ActiveRecord::Migration[6.1]\nclass User < ActiveRecord::Base; end`;
  return { [`${version}_${name}.rb`]: `${head}\n${body}\nend\n` };
}

export const createUsers = migration(
  "001",
  "create_users",
  "def change\ncreate_table(:users) { |t| t.string :name, index: true }\nend",
);

export const WITH_APPLICATION = { rails: { app: ".", env: { RAILS_ENV: "production" } } };

export function railsUrl(address) {
  if (address.dialect === "postgres") return revealUrl(address, "postgresql");
  return revealUrl({ ...address, options: { encoding: "utf8mb4" } }, "mysql2");
}

/** Puts the least of Rails applications into a project's folder. `rails` runs one of its tasks on a target. */
export function addApplication(project) {
  cpSync(join(import.meta.dirname, "rails-app"), project.root, { recursive: true });
  const rails = (environment, task) =>
    run("bin/rails", task.split(" "), {
      cwd: project.root,
      env: { RAILS_ENV: "production", DATABASE_URL: railsUrl(project.targets[environment].address) },
    });
  return { ...project, rails };
}
