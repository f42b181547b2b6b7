# frozen_string_literal: true

# Run by `bin/rails runner`. Takes one command a line, as JSON on descriptor 3, and answers each with
# the SQL that it caused. Standard output is left to the application.
require "json"
require_relative "listener"

module Signalbox
  class Recorder
    def serve(channel)
      channel.sync = true
      channel.each_line { |line| channel.puts(answer(JSON.parse(line, symbolize_names: true))) }
    end

    def greet
      {
        version: Rails.version,
        environment: Rails.env,
        historyTable: table_name(:schema_migrations),
        metadataTable: table_name(:internal_metadata)
      }
    end

    # A new connection with nothing cached, as a new process would have.
    def connect(folders:)
      Listener.connection = nil
      settings = { migrations_paths: folders, prepared_statements: false, advisory_locks: false, replica: false }
      ActiveRecord::Base.establish_connection(app_settings.merge(settings, scratch_settings))
      Listener.connection = connection
      connection.verify!
      connection.singleton_class.prepend(Listener::Connection)
      connection.schema_cache.clear!
      ActiveRecord::Base.descendants.each { |model| forget_columns(model) }
      @context = nil
    end

    def execute(statements:)
      statements.each { |sql| connection.execute(sql) }
    end

    def create_history
      context.open
    end

    def migrate(direction:, version:, file:)
      Listener.file = File.realpath(file)
      ActiveRecord::Base.uncached { context.run(direction.to_sym, version.to_i) }
    end

    private

    def answer(command)
      result = public_send(command.fetch(:do), **command.fetch(:with))
      JSON.generate(heard: Listener.drain, greeting: (result if command[:do] == "greet"))
    rescue StandardError, ScriptError, SystemExit => e
      JSON.generate(heard: Listener.drain.select { |event| event[:sql].valid_encoding? }, error: describe(e))
    end

    def describe(error)
      chain = Enumerator.produce(error, &:cause).take_while(&:itself)
      # The migrator wraps what a migration raised in a bare StandardError.
      own = chain.find { |link| link.class != StandardError } || chain.last
      {
        name: own.class.name,
        message: plain_message(own).dup.force_encoding(Encoding::UTF_8).scrub.strip,
        line: chain.map { |link| Listener.line_in(link.backtrace_locations) }.compact.first
      }
    end

    # Ruby 3.1 adds the line and a row of carets to a NameError's message. Signalbox shows the line itself.
    def plain_message(error)
      error.message.sub(/\n\n.*\n *\^+$/, "")
    end

    def connection
      ActiveRecord::Base.connection
    end

    # Rails 7.2 moved it from the connection to the pool.
    def context
      @context ||= begin
        pool = ActiveRecord::Base.connection_pool
        made = (pool.respond_to?(:migration_context) ? pool : connection).migration_context
        # Otherwise it lists the folders again for every migration.
        migrations = made.migrations
        made.define_singleton_method(:migrations) { migrations.dup }
        made
      end
    end

    def app_settings
      base = ActiveRecord::Base
      base.respond_to?(:connection_db_config) ? base.connection_db_config.configuration_hash : base.connection_config
    end

    def scratch_settings
      { adapter: Scratch[:adapter], database: Scratch[:database] }
    end

    def table_name(kind)
      base = ActiveRecord::Base
      "#{base.table_name_prefix}#{base.public_send("#{kind}_table_name")}#{base.table_name_suffix}"
    end

    def forget_columns(model)
      model.reset_column_information unless model.abstract_class?
    rescue StandardError
      # A model whose database is not this one has nothing cached from it.
      nil
    end
  end
end

Signalbox::Recorder.new.serve(IO.for_fd(3, "r+:UTF-8"))
