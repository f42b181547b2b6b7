# frozen_string_literal: true

require "bigdecimal"
require "strscan"

module PG
  class Coder
    attr_reader :oid, :name, :delimiter

    def initialize(oid: nil, name: nil, delimiter: ",")
      @oid = oid
      @name = name
      @delimiter = delimiter
    end

    def to_h = { oid: oid, name: name }
  end

  class SimpleDecoder < Coder
    def self.from(&decoding) = Class.new(self) { define_method(:decode, &decoding) }
  end

  class TypeMapByClass < Hash; end

  class TypeMapByOid
    attr_accessor :default_type_map

    def initialize = @coders = {}
    def add_coder(coder) = @coders[coder.oid] = coder
    def coder_for(oid) = @coders[oid] || default_type_map&.coder_for(oid)
  end

  module TextDecoder
    NOT_FINITE = { "NaN" => ::Float::NAN, "Infinity" => ::Float::INFINITY, "-Infinity" => -::Float::INFINITY }.freeze

    # Infinity and the years before Christ stay text, which Active Record knows how to read.
    def self.moment(text, zone)
      text.match?(/\A\d.*\d\z/) ? Time.parse("#{text}#{zone}") : text
    end

    Boolean = SimpleDecoder.from { |text| text == "t" }
    Bytea = SimpleDecoder.from { |text| Connection.unescape_bytea(text) }
    Date = SimpleDecoder.from { |text| text.match?(/\A\d.*\d\z/) ? ::Date.parse(text) : text }
    Float = SimpleDecoder.from { |text| NOT_FINITE.fetch(text) { text.to_f } }
    Integer = SimpleDecoder.from { |text| text.to_i }
    Numeric = SimpleDecoder.from { |text| BigDecimal(text) }
    TimestampUtc = SimpleDecoder.from { |text| TextDecoder.moment(text, " UTC") }
    TimestampWithTimeZone = SimpleDecoder.from { |text| TextDecoder.moment(text, "") }
    TimestampWithoutTimeZone = TimestampWithTimeZone

    class Array < Coder
      def decode(text)
        scanner = StringScanner.new(text)
        # Bounds, as in [0:1]={1,2}.
        scanner.skip(/\s*(?:\[[^=]*=)?/)
        scanner.skip(/\{/) ? items(scanner) : raise(TypeError, "array literal does not start with {")
      end

      private

      def items(scanner)
        list = []
        until scanner.skip(/\s*\}/)
          raise TypeError, "array literal does not end with }" if scanner.eos?

          list << item(scanner)
          scanner.skip(/\s*#{Regexp.escape(delimiter)}\s*/)
        end
        list
      end

      def item(scanner)
        return items(scanner) if scanner.skip(/\{/)
        return scanner[1].gsub(/\\(.)/m, '\1') if scanner.scan(/"((?:[^"\\]|\\.)*)"/m)

        word = scanner.scan(/[^}#{Regexp.escape(delimiter)}]*/).strip
        word unless word.casecmp?("NULL")
      end
    end
  end

  module TextEncoder
    Boolean = Class.new(Coder)
    Integer = Class.new(Coder)

    class Array < Coder
      def encode(list) = +"{#{list.map { |value| item(value) }.join(delimiter)}}"

      private

      def item(value)
        return "NULL" if value.nil?
        return encode(value) if value.is_a?(::Array)

        text = value.to_s
        is_plain = !text.match?(/\A\z|\Anull\z|[\s"\\{}]/i) && !text.include?(delimiter)
        is_plain ? text : %("#{text.gsub(/["\\]/) { |mark| "\\#{mark}" }}")
      end
    end
  end
end
