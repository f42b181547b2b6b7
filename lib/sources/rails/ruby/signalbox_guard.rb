# frozen_string_literal: true

# Loaded through RUBYOPT, before the application. The application knows its real databases, so every
# driver is pointed at scratch the moment it is defined, whatever it is later asked to connect to.
#
# This file requires no gem, not even a default one: Bundler has yet to choose their versions.
module Signalbox
  module Scratch
    def self.[](key)
      ENV.fetch("SIGNALBOX_SCRATCH_#{key.to_s.upcase}")
    end

    def self.expect(dialect)
      return if self[:dialect] == dialect

      raise "The application opened a #{dialect} connection, which cannot be sent to a #{self[:dialect]} scratch server"
    end

    def self.conninfo
      expect "postgres"
      settings = { host: :host, port: :port, user: :user, password: :password, dbname: :database, sslmode: :sslmode }
      settings.map { |name, key| "#{name}='#{self[key].gsub(/[\\']/) { |mark| "\\#{mark}" }}'" }.join(" ")
    end

    def self.mysql_options(wanted)
      expect "mysql"
      where = /\A(host|port|sock|user|pass|db|database|default_|ssl|tls)/
      kept = wanted.to_h.transform_keys(&:to_sym).reject { |name, _| where.match?(name) }
      server = self[:host].start_with?("/") ? { socket: self[:host] } : { host: self[:host], port: self[:port].to_i }
      kept.merge(server, username: self[:user], password: self[:password], database: self[:database])
    end
  end

  # Every way to open a connection in the pg gem, in Ruby or in C, passes through this method.
  module PostgresOnScratch
    def parse_connect_args(*)
      Scratch.conninfo
    end
  end

  module MysqlOnScratch
    def initialize(options = {})
      super(Scratch.mysql_options(options))
    end
  end

  module SqliteInMemory
    def initialize(_file, *options, &block)
      super(":memory:", *options, &block)
    end
  end

  HOOKS = {
    "PG::Connection" => ->(driver) { driver.singleton_class.prepend(PostgresOnScratch) },
    "Mysql2::Client" => ->(driver) { driver.prepend(MysqlOnScratch) },
    "Trilogy" => ->(driver) { driver.prepend(MysqlOnScratch) },
    "SQLite3::Database" => ->(driver) { driver.prepend(SqliteInMemory) },
    "ActiveRecord::Base" => lambda do |_|
      require_relative "signalbox/listener"
      Listener.start
    end,
    # As db:migrate does: a model may need, as it loads, a table that a pending migration makes.
    "Rails::Application" => lambda do |_|
      ActiveSupport.on_load(:before_initialize) { |application| application.config.eager_load = false }
    end
  }.freeze

  waiting = HOOKS.dup
  name_of = Module.instance_method(:name)
  TracePoint.trace(:end) { |point| waiting.delete(name_of.bind(point.self).call)&.call(point.self) }
end
