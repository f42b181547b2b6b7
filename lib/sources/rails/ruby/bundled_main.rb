# frozen_string_literal: true

# Run by the bundled Ruby, after bundled_libraries.rb.
require_relative "signalbox/absent_application"
require_relative "signalbox/recorder"

Signalbox::Listener.start
Signalbox::Recorder.new(Signalbox::AbsentApplication).serve
