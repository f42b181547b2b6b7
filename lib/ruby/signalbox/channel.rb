# frozen_string_literal: true

require "json"

module Signalbox
  # The line to Signalbox: JSON, one message a line. Standard output is left to the user's code.
  module Channel
    IO = ::IO.for_fd(Integer(ENV.fetch("SIGNALBOX_CHANNEL", "3")), "r+:UTF-8").tap { |io| io.sync = true }
    LOCK = Mutex.new

    class << self
      # Answers each command with what the block gives for it.
      def serve
        while (command = receive)
          transmit(answer: yield(command))
        end
      end

      # Asks Signalbox for something in the middle of a command.
      def request(message)
        LOCK.synchronize do
          transmit(request: message)
          receive || exit!
        end
      end

      # JSON takes nothing but valid UTF-8.
      def text(string)
        string.dup.force_encoding(Encoding::UTF_8).scrub
      end

      private

      def transmit(message)
        IO.write("#{JSON.generate(message)}\n")
      end

      def receive
        line = IO.gets
        line && JSON.parse(line, symbolize_names: true)
      end
    end
  end
end
