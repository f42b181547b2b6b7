# frozen_string_literal: true

# What a database.yml can count on in any application.
require "erb"
require "pathname"
require "yaml"
require "active_support/all"
require "signalbox/channel"
