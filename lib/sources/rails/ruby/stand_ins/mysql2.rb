# frozen_string_literal: true

# As much of the mysql2 gem as Active Record's adapter and migrations use.
require "bigdecimal"
require_relative "bridge"

module Mysql2
  class Error < StandardError
    class ConnectionError < Error; end
    class TimeoutError < Error; end

    attr_reader :error_number, :sql_state
    alias errno error_number

    def initialize(message = nil, number: nil, state: nil)
      super(message)
      @error_number = number
      @sql_state = state
    end
  end

  class Client
    FOUND_ROWS = 2
    MULTI_STATEMENTS = 1 << 16
    OPTION_MULTI_STATEMENTS_ON = 0
    OPTION_MULTI_STATEMENTS_OFF = 1

    ESCAPES = { "\0" => "\\0", "\n" => "\\n", "\r" => "\\r", "\x1a" => "\\Z" }.freeze

    attr_reader :query_options, :affected_rows, :last_id
    attr_accessor :automatic_close

    def initialize(_options)
      @query_options = {}
      @bridge = translating { Signalbox::Bridge.new("mysql") }
    end

    def query(sql, values = [])
      raw = translating { @bridge.query(sql, values) }
      @affected_rows, @last_id = raw[:count], raw[:lastId].to_i
      @mode = nil if sql.match?(/sql_mode/i)
      Result.new(raw) unless raw[:columns].empty?
    end

    def prepare(sql) = Statement.new(self, sql)

    def escape(text)
      @mode ||= translating { @bridge.value("SELECT @@SESSION.sql_mode") }
      return text.gsub("'", "''") if @mode.include?("NO_BACKSLASH_ESCAPES")

      text.gsub(/[\0\n\r\x1a\\'"]/) { |mark| ESCAPES.fetch(mark) { "\\#{mark}" } }
    end

    def server_info = @server_info ||= { version: translating { @bridge.value("SELECT VERSION()") } }
    def closed? = @bridge.closed?
    def ping = !closed?
    def close = @bridge.close
    def abandon_results!; end

    # A query of several statements then fails, rather than runs unsplit.
    def set_server_option(_option) = false

    private

    def translating
      yield
    rescue Signalbox::Bridge::Refused => e
      raise (e.state ? Error : Error::ConnectionError).new(e.message, number: e.number, state: e.state), cause: nil
    end
  end

  Statement = Struct.new(:client, :sql) do
    def execute(*values) = client.query(sql, values)
    def affected_rows = client.affected_rows
    def close; end
  end

  class Result
    include Enumerable

    # By the protocol's numbers for the types of columns.
    INTEGERS = [1, 2, 3, 8, 9, 13].freeze
    DECIMALS = [0, 246].freeze
    FLOATS = [4, 5].freeze
    MOMENTS = [7, 12].freeze
    DATE = 10
    TIME = 11

    attr_reader :fields

    def initialize(raw)
      @fields = raw[:columns].map { |column| column[:name] }
      @rows = raw[:rows].map { |row| row.zip(raw[:columns]).map { |text, column| text && cast(text, column) } }
    end

    def size = @rows.size
    def free; end

    def each(as: :array, symbolize_keys: false, **, &block)
      names = symbolize_keys ? fields.map(&:to_sym) : fields
      (as == :hash ? @rows.map { |row| names.zip(row).to_h } : @rows).each(&block)
    end

    private

    def cast(text, column)
      return text.unpack1("m") if column[:isBytes]

      case column[:type]
      when *INTEGERS then text.to_i
      when *DECIMALS then text.include?(".") ? BigDecimal(text) : text.to_i
      when *FLOATS then text.to_f
      when *MOMENTS then Time.parse("#{text} UTC") unless text.start_with?("0000-00-00")
      when DATE then Date.parse(text) unless text == "0000-00-00"
      when TIME then Time.utc(2000) + seconds_in(text)
      else text
      end
    end

    def seconds_in(time)
      seconds = time.delete_prefix("-").split(":").reduce(0) { |sum, part| (sum * 60) + part.to_r }
      time.start_with?("-") ? -seconds : seconds
    end
  end
end
