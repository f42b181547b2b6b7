# frozen_string_literal: true

module Signalbox
  # Hears what Active Record sends to the database. It judges nothing: Signalbox does that.
  module Listener
    # The id that an INSERT gives back is not in its notification.
    module Connection
      def insert(*, **)
        super.tap { |returned| Listener.note_returned(returned) }
      end

      def raw_connection
        Listener.note_bypass(caller_locations(1, 1).first)
        super
      end
    end

    @heard = []

    class << self
      attr_accessor :connection, :live
      attr_reader :file

      # Ruby names a frame by the file's real path.
      def file=(path)
        @file = File.realpath(path)
      end

      def start
        ActiveSupport::Notifications.subscribe("sql.active_record") { |*, payload| hear(payload) }
      end

      # All that was heard since the last call.
      def drain
        @heard.slice!(0..-1)
      end

      def note_returned(returned)
        insert = @heard.reverse_each.find { |event| event[:sql].match?(/\bINSERT\b/i) }
        values = Array(returned).select { |value| value.is_a?(Integer) || value.is_a?(String) }
        insert[:returned] = values.map(&:to_s) if insert
      end

      def note_bypass(location)
        return if location.path.include?("/active_record/")

        @heard << { sql: "", line: line_in(caller_locations), unheard: true }
      end

      def line_in(stack)
        stack&.find { |frame| frame.absolute_path == file }&.lineno
      end

      private

      def hear(payload)
        return if payload[:cached]

        stack = caller_locations
        sender = payload[:connection] || connection
        @heard << {
          sql: payload[:sql].dup.force_encoding(Encoding::UTF_8),
          binds: Array(payload[:binds]).map { |bind| quote(sender, bind) },
          line: line_in(stack),
          internal: payload[:name] == "SCHEMA",
          fetched: stack.any? { |frame| frame.base_label&.match?(/\A(select_all|exec_query|query)\z/) },
          failed: payload.key?(:exception),
          complaint: payload[:exception]&.last&.dup&.force_encoding(Encoding::UTF_8)&.scrub,
          elsewhere: !connection.nil? && !sender.equal?(connection)
        }
        Channel.request(do: "hear", heard: drain) if live
      end

      def quote(sender, bind)
        value = bind.respond_to?(:value_for_database) ? bind.value_for_database : bind
        (sender || ActiveRecord::Base.connection).quote(value)
      rescue TypeError
        nil
      end
    end
  end
end
