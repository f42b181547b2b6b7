# frozen_string_literal: true

# What makes the bundled Ruby fit for Rails' own gems.
require "wasmify/rails/shim"
require "stringio"

# Standard input is the channel.
$stdin = StringIO.new

# Bundler is not there to be asked about versions.
module Kernel
  private def gem(*) = true
end

# The shim puts a stub in its place, which cannot so much as compare two addresses.
require File.join(RbConfig::CONFIG.fetch("rubylibdir"), "ipaddr")
$LOADED_FEATURES << $LOAD_PATH.resolve_feature_path("ipaddr").last

require "active_support/all"
require "signalbox/channel"
