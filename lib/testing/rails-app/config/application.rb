require "rails"
require "active_record/railtie"

module Fixture
  class Application < Rails::Application
    config.root = File.expand_path("..", __dir__)
    config.eager_load = false
    config.secret_key_base = "for tests"
    config.logger = Logger.new(nil)
    config.active_record.dump_schema_after_migration = false
  end
end
