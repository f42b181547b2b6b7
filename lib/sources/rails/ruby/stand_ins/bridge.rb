# frozen_string_literal: true

require "signalbox/channel"

module Signalbox
  # One session that Signalbox holds on Ruby's behalf. Ruby is never told where it leads.
  class Bridge
    class Refused < StandardError
      attr_reader :state, :number

      def initialize(error)
        super(error[:message])
        @state, @number = error.values_at(:state, :number)
      end
    end

    def initialize(dialect)
      @id = ask(do: "open", dialect: dialect)[:id]
    end

    def query(sql, values = [])
      text = sql.encoding == Encoding::BINARY ? sql.dup.force_encoding(Encoding::UTF_8) : sql
      ask(do: "query", id: @id, sql: text, values: values)[:result]
    end

    def value(sql) = query(sql)[:rows].dig(0, 0)

    def close
      ask(do: "close", id: @id) if @id
      @id = nil
    end

    def closed? = @id.nil?

    private

    def ask(message)
      reply = Channel.request(message)
      reply[:error] ? raise(Refused.new(reply[:error])) : reply
    end
  end
end
