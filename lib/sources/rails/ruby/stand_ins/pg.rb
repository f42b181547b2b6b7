# frozen_string_literal: true

# As much of the pg gem as Active Record's PostgreSQL adapter and migrations use.
require_relative "bridge"
require_relative "pg/coders"

module PG
  CONNECTION_OK = 0
  PQTRANS_IDLE = 0
  PQTRANS_INTRANS = 2
  PQTRANS_INERROR = 3
  PG_DIAG_SQLSTATE = "C".ord

  class Error < StandardError
    Report = Struct.new(:state) do
      def error_field(field) = (state if field == PG_DIAG_SQLSTATE)
    end

    attr_reader :result

    def initialize(message = nil, state: nil)
      super(message)
      @result = Report.new(state)
    end
  end

  # The ones that migrations are known to name, by their SQLSTATE.
  ERRORS = {
    nil => :ConnectionBad, "0A000" => :FeatureNotSupported, "23502" => :NotNullViolation,
    "23503" => :ForeignKeyViolation, "23505" => :UniqueViolation, "23514" => :CheckViolation,
    "42501" => :InsufficientPrivilege, "42601" => :SyntaxError, "42701" => :DuplicateColumn,
    "42703" => :UndefinedColumn, "42704" => :UndefinedObject, "42710" => :DuplicateObject,
    "42883" => :UndefinedFunction, "42P01" => :UndefinedTable, "42P07" => :DuplicateTable,
    "55P03" => :LockNotAvailable, "57014" => :QueryCanceled, "58P01" => :UndefinedFile,
    "P0001" => :RaiseException, "P0002" => :NoDataFound
  }.transform_values { |name| const_set(name, Class.new(Error)) }.freeze

  def self.connect(**) = Connection.new

  class Connection
    class << self
      def conndefaults_hash = {}
      def quote_ident(name) = +%("#{name.gsub('"', '""')}")
      def escape(text) = text.gsub("'", "''")
      def escape_bytea(bytes) = "\\x#{bytes.unpack1("H*")}"

      def unescape_bytea(text)
        return [text[2..]].pack("H*") if text.start_with?("\\x")

        text.b.gsub(/\\(\\|[0-7]{3})/) { $1 == "\\" ? $1 : $1.to_i(8).chr }
      end
    end

    attr_accessor :type_map_for_queries, :type_map_for_results

    delegate :quote_ident, :escape, :escape_bytea, :unescape_bytea, to: :class

    def initialize
      @bridge = translating { Signalbox::Bridge.new("postgres") }
    end

    def exec_params(sql, values = [])
      Result.new(translating { @bridge.query(sql, values.map { |value| encode(value) }) }, type_map_for_results)
    end
    alias async_exec exec_params
    alias exec exec_params
    alias query exec_params

    def server_version = @server_version ||= translating { @bridge.value("SHOW server_version_num") }.to_i
    def status = CONNECTION_OK
    def finished? = @bridge.closed?
    def close = @bridge.close

    # The adapter asks only to learn whether a statement is under way, and whether a ROLLBACK is due.
    def transaction_status = PQTRANS_INTRANS

    def reset
      close
      initialize
    end

    private

    def encode(value)
      value.is_a?(Hash) ? escape_bytea(value[:value]) : value&.to_s
    end

    def translating
      yield
    rescue Signalbox::Bridge::Refused => e
      raise ERRORS.fetch(e.state, Error).new("ERROR:  #{e.message}", state: e.state), cause: nil
    end
  end

  class Result
    include Enumerable

    def initialize(raw, type_map)
      @columns, @rows, @count = raw.values_at(:columns, :rows, :count)
      @type_map = type_map
    end

    def map_types!(type_map) = tap { @type_map = type_map }
    def fields = @columns.map { |column| column[:name] }
    def ftype(index) = @columns[index][:type]
    def fmod(index) = @columns[index][:modifier]
    def ntuples = @rows.size
    alias num_tuples ntuples
    def cmd_tuples = @count
    def clear; end

    def count(*args, &block) = args.empty? && !block ? ntuples : super
    def values = @rows.map { |row| decode(row) }
    def getvalue(row, column) = decode(@rows.fetch(row))[column]
    def [](index) = fields.zip(decode(@rows.fetch(index))).to_h
    def column_values(index) = values.map { |row| row[index] }
    def field_values(name) = column_values(fields.index(name.to_s))
    def each_row(&) = values.each(&)

    def each(&)
      names = fields
      values.map { |row| names.zip(row).to_h }.each(&)
    end

    private

    def decode(row)
      row.each_with_index.map do |text, index|
        coder = text && @type_map&.coder_for(ftype(index))
        coder ? coder.decode(text) : text
      end
    end
  end
end
