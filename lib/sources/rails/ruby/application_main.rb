# frozen_string_literal: true

# Run by `bin/rails runner`, after signalbox_guard.rb and the application itself.
require_relative "signalbox/application"
require_relative "signalbox/recorder"

Signalbox::Recorder.new(Signalbox::Application).serve
