# frozen_string_literal: true

require "signalbox/channel"
require_relative "listener"
require_relative "storage_engine"

module Signalbox
  # Does what Signalbox asks of Active Record, and answers each command with the SQL that it caused.
  class Recorder
    def initialize(application)
      @application = application
    end

    def serve
      Channel.serve { |command| answer(command) }
    end

    def greet(**particulars)
      @application.prepare(**particulars)
      {
        version: @application.version,
        environment: Rails.env,
        historyTable: table_name(:schema_migrations),
        metadataTable: table_name(:internal_metadata)
      }
    end

    # A new connection with nothing cached, as a new process would have.
    def connect(folders:, options: nil, engine: nil)
      Listener.connection = nil
      ours = { migrations_paths: folders, prepared_statements: false, advisory_locks: false, replica: false }
      ActiveRecord::Base.establish_connection(@application.settings(options).merge(ours))
      ActiveRecord::Migrator.migrations_paths = folders
      Listener.connection = connection
      connection.verify!
      connection.singleton_class.prepend(Listener::Connection)
      connection.singleton_class.prepend(StorageEngine) if engine && !engine.casecmp?("InnoDB")
      connection.schema_cache.clear!
      ActiveRecord::Base.descendants.each { |model| forget_columns(model) }
      @context = nil
    end

    # For work on a real database: each statement is reported at once, and none may go elsewhere.
    def go_live
      @application.forbid_other_connections
      # Rails.env need not be the environment that the database has on record.
      ActiveRecord::Migrator.prepend(Module.new { private def record_environment; end })
      Listener.live = true
    end

    def execute(statements:)
      statements.each { |sql| connection.execute(sql) }
    end

    def select(sql:)
      connection.select_value(sql).to_s
    end

    def create_history
      context.open
    end

    def migrate(direction:, version:, file:)
      within(file) { context.run(direction.to_sym, version.to_i) }
    end

    # For schema.rb and seeds.rb.
    def load_file(file:)
      within(file) { load(file) }
    end

    private

    def within(file, &work)
      Listener.file = file
      ActiveRecord::Base.uncached(&work)
    end

    def answer(command)
      result = public_send(command.fetch(:do), **command.fetch(:with))
      { heard: Listener.drain, missed: @application.missed, **named(command[:do], result) }
    rescue StandardError, ScriptError, SystemExit, SystemStackError => e
      heard = Listener.drain.select { |event| event[:sql].valid_encoding? }
      { heard: heard, missed: @application.missed, error: describe(e) }
    end

    def named(command, result)
      { "greet" => { greeting: result }, "select" => { value: result } }.fetch(command, {})
    end

    def describe(error)
      chain = Enumerator.produce(error, &:cause).take_while(&:itself)
      # The migrator wraps what a migration raised in a bare StandardError.
      own = chain.find { |link| link.class != StandardError } || chain.last
      line = chain.map { |link| Listener.line_in(link.backtrace_locations) }.compact.first
      { name: own.class.name, message: plain_message(own), line: line || line_named_by(own) }
    end

    # Ruby adds lines of the file and rows of carets to some messages. Signalbox shows the line itself.
    def plain_message(error)
      message = Channel.text(error.message).sub(/\n\n.*\n *\^+$/, "")
      return message.strip unless error.is_a?(SyntaxError)

      message[/:\d+: (.*)/, 1] || message.lines.first.strip
    end

    # A file that cannot be parsed is in no backtrace.
    def line_named_by(error)
      Channel.text(error.message)[/#{Regexp.escape(Listener.file.to_s)}:(\d+)/, 1]&.to_i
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
