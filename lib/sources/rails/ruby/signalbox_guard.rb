# frozen_string_literal: true

# Loaded through RUBYOPT, before the application. The application knows its real databases, so every
# driver is pointed at one, the venue, the moment it is defined, whatever it is later asked to connect to.
# The venue is scratch, except for code that was approved to run on its target.
#
# This file requires no gem, not even a default one: Bundler has yet to choose their versions.
module Signalbox
  module Venue
    def self.[](key)
      ENV.fetch("SIGNALBOX_VENUE_#{key.to_s.upcase}")
    end

    def self.seal
      @sealed = true
    end

    def self.expect(dialect)
      raise "It opened a second connection, which may be meant for another database" if @sealed
      return if self[:dialect] == dialect

      raise "The application opened a #{dialect} connection, while it may reach only one #{self[:dialect]} database"
    end

    def self.conninfo
      expect "postgres"
      where = %i[host port user password].to_h { |key| [key, self[key]] }
      settings = tls.merge(where, dbname: self[:database])
      settings.map { |name, value| "#{name}='#{value.gsub(/[\\']/) { |mark| "\\#{mark}" }}'" }.join(" ")
    end

    def self.tls
      self[:tls].lines(chomp: true).to_h { |line| line.split("=", 2) }.transform_keys(&:to_sym)
    end

    def self.mysql_options(wanted)
      expect "mysql"
      where = /\A(host|port|sock|user|pass|db|database|default_|ssl|tls)/
      kept = wanted.to_h.transform_keys(&:to_sym).reject { |name, _| where.match?(name) }
      server = self[:host].start_with?("/") ? { socket: self[:host] } : { host: self[:host], port: self[:port].to_i }
      kept.merge(tls, server, username: self[:user], password: self[:password], database: self[:database])
    end
  end

  # Every way to open a connection in the pg gem, in Ruby or in C, passes through this method.
  module PostgresAtVenue
    def parse_connect_args(*)
      Venue.conninfo
    end
  end

  module MysqlAtVenue
    def initialize(options = {})
      super(Venue.mysql_options(options))
    end
  end

  module SqliteInMemory
    def initialize(_file, *options, &block)
      super(":memory:", *options, &block)
    end
  end

  HOOKS = {
    "PG::Connection" => ->(driver) { driver.singleton_class.prepend(PostgresAtVenue) },
    "Mysql2::Client" => ->(driver) { driver.prepend(MysqlAtVenue) },
    "Trilogy" => ->(driver) { driver.prepend(MysqlAtVenue) },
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
