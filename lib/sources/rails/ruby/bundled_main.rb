# frozen_string_literal: true

# Run by the bundled Ruby, with Active Record loaded. Its adapters are the real ones. WebAssembly has no
# sockets, so the drivers beneath them are stand-ins that hand each statement to Signalbox.
require "stringio"

$LOAD_PATH.unshift(File.join(__dir__, "stand_ins"))
# Standard input is the channel.
$stdin = StringIO.new

# Bundler is not there to be asked about the drivers' versions.
module Kernel
  private def gem(*) = true
end

require_relative "signalbox/absent_application"
require_relative "signalbox/recorder"

ActiveRecord::Migration.verbose = false
Signalbox::Listener.start
Signalbox::Recorder.new(Signalbox::AbsentApplication).serve
