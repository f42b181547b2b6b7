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
        AbsentApplication.miss(name.to_s) if AbsentApplication.called_by_migration?
        super
      end
    end

    # Where a gem could not be built for WebAssembly, a stub stands in for it, whose answers are wrong.
    module MissingLibraries
      private def require(name)
        path = $LOAD_PATH.resolve_feature_path(name.to_s)&.last
        is_wanting = path ? AbsentApplication.stub?(path) : AbsentApplication.called_by_migration?
        AbsentApplication.miss("the library #{name}") if is_wanting
        super
      end
    end

    # A thread's work would be done late, or never.
    module MissingThreads
      def new(...)
        AbsentApplication.miss("threads") if AbsentApplication.called_by_migration?
        super
      end
    end

    class << self
      def prepare(adapter:, environment:, history_table:, venue:, variables:, **)
        @settings = { adapter: adapter, database: venue }
        Rails.env = ActiveSupport::EnvironmentInquirer.new(environment)
        ENV.update(variables.transform_keys(&:to_s))
        name_history(history_table)
        Module.prepend(MissingConstants)
        Object.prepend(MissingLibraries)
        Thread.singleton_class.prepend(MissingThreads)
      end

      # Whether it was the migration that called the caller, with at most `constantize` between them.
      def called_by_migration?
        frames = caller_locations(2, 6).drop_while { |frame| %w[const_get constantize].include?(frame.base_label) }
        !Listener.file.nil? && frames.first&.absolute_path == Listener.file
      end

      # Those that Active Record itself loads were loaded long before, and ipaddr is the real one.
      def stub?(path) = path.include?("/shims/") && !$LOADED_FEATURES.include?(path)

      def version = Rails.version

      def settings(given) = (given || {}).merge(@settings)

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
