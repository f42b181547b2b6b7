# frozen_string_literal: true

require_relative "listener"

# The little of Rails that means the same with no application. Anything more would be a guess.
module Rails
  class << self
    attr_accessor :env

    def version = ActiveRecord.version.to_s
    def gem_version = ActiveRecord.gem_version
    def logger = @logger ||= Logger.new(nil)

    def method_missing(name, *)
      Signalbox::AbsentApplication.miss("Rails.#{name}")
      super
    end
  end
end

module Signalbox
  # Takes the place of Application on the bundled Ruby, and notes what a migration wanted from one.
  module AbsentApplication
    # A migration may rescue the error, and then send other SQL than it would in its application.
    module MissingConstants
      def const_missing(name)
        AbsentApplication.miss(name.to_s) if caller_locations(1, 1).first.absolute_path == Listener.file
        super
      end
    end

    class << self
      def prepare(adapter:, environment:, history_table:, **)
        @adapter = adapter
        Rails.env = ActiveSupport::EnvironmentInquirer.new(environment)
        name_history(history_table)
        Module.prepend(MissingConstants)
      end

      def version = Rails.version

      def settings(given) = (given || {}).merge(adapter: @adapter, database: "signalbox")

      # Signalbox opens the connections, and so does the refusing.
      def forbid_other_connections; end

      def miss(name)
        line = Listener.line_in(caller_locations)
        @missed ||= { name: name, line: line } if line
      end

      # The first thing missed since the last call.
      def missed = @missed.tap { @missed = nil }

      private

      def name_history(table)
        base = ActiveRecord::Base
        prefix, stem, suffix = table.partition(base.schema_migrations_table_name)
        return base.schema_migrations_table_name = table if stem.empty?

        base.table_name_prefix = prefix
        base.table_name_suffix = suffix
      end
    end
  end
end
