# frozen_string_literal: true

# Renders the ERB of a database.yml: on the bundled Ruby, or on the machine's with the application loaded.
require_relative "erb_libraries"

module Signalbox
  class NoApplication < StandardError; end

  module AbsentRails
    class << self
      attr_accessor :root, :environment, :asked

      def env
        self.asked = true
        ActiveSupport::EnvironmentInquirer.new(environment)
      end

      def method_missing(name, *)
        raise NoApplication, name == :application ? "it reads Rails.application, as for credentials" : "it reads Rails.#{name}"
      end
    end
  end

  # One pass over the file, which notes all that the result depends on.
  class Rendering
    NAME = "database.yml"
    FAULTS = [StandardError, ScriptError, SystemExit, SystemStackError].freeze
    OUTSIDE_WORLD = [File, IO, Dir, Time, Random, Process].freeze
    OUTSIDE_CALLS = %i[` system rand srand open require_relative load].freeze
    VARIABLE_READERS = %i[[] fetch key? has_key? include?].freeze

    # A failed expression leaves a mark, and the rest of the file is still rendered.
    class Compiler < ERB::Compiler
      def add_insert_cmd(out, content)
        super(out, "begin; #{content}; rescue *Signalbox::Rendering::FAULTS; Signalbox::Rendering.current.mark($!); end")
      end
    end

    class Template < ERB
      def make_compiler(trim_mode)
        Compiler.new(trim_mode)
      end
    end

    class << self
      attr_accessor :current
    end

    attr_reader :variables

    def initialize
      @faults = []
      @variables = []
      @is_pure = true
    end

    def call(source)
      self.class.current = self
      text = evaluate(source)
      { text: text, faults: @faults, variables: @variables.uniq, isPure: @is_pure, asksEnvironment: !!AbsentRails.asked }
    end

    def mark(error)
      frame = error.backtrace_locations&.find { |location| location.path == NAME }
      line = frame&.lineno || error.message[/#{NAME}:(\d+)/, 1]&.to_i
      wanting = [NoApplication, NameError, LoadError].any? { |kind| error.is_a?(kind) } && !error.is_a?(NoMethodError)
      @faults << { message: message_of(error), line: line, needsApplication: wanting && Rails.equal?(AbsentRails) }
      "signalbox-fault-#{@faults.size - 1}-end"
    end

    private

    def evaluate(source)
      template = Template.new(source, trim_mode: "-").tap { |erb| erb.filename = NAME }
      watch = TracePoint.new(:c_call, :call) { |call| @is_pure = false if looks_outside?(call) }
      Channel.text(watch.enable { template.result })
    rescue *FAULTS => e
      mark(e)
      nil
    end

    def looks_outside?(call)
      return !VARIABLE_READERS.include?(call.callee_id) if ENV.equal?(call.self)

      OUTSIDE_WORLD.any? { |place| place.equal?(call.self) } || OUTSIDE_CALLS.include?(call.method_id) ||
        (Pathname === call.self && call.method_id.end_with?("?"))
    end

    # A message may quote the file, or a value, and either may be a password.
    def message_of(error)
      return "its syntax is wrong" if error.is_a?(SyntaxError)

      message = Channel.text(error.message).lines.first.to_s.strip.sub(/ for (?:"|#<|\{).*/, "")
      values = @variables.dup.filter_map { |name| ENV[name] }.select { |value| value.size > 3 }
      values.reduce(message) { |masked, value| masked.gsub(value, "***") }
    end

    ENV.singleton_class.prepend(Module.new do
      VARIABLE_READERS.each do |reader|
        define_method(reader) do |name, *rest, &block|
          Rendering.current&.variables&.push(name)
          super(name, *rest, &block)
        end
      end
    end)
  end
end

Rails = Signalbox::AbsentRails unless defined?(Rails)

Signalbox::Channel.serve do |command|
  if Rails.equal?(Signalbox::AbsentRails)
    ENV.replace(command[:variables].compact.transform_keys(&:to_s))
    Dir.chdir(command[:root])
    Rails.root = Pathname.new(command[:root])
    Rails.environment = command[:environment]
  end
  Signalbox::Rendering.new.call(command[:text])
end
