# frozen_string_literal: true

# Active Record and its adapters are the real ones. WebAssembly has no sockets, so the drivers beneath
# them are stand-ins that hand each statement to Signalbox.
$LOAD_PATH.unshift(File.join(__dir__, "stand_ins"))

require "active_record"
require "active_record/base"
require "active_record/connection_adapters/mysql2_adapter"
require "active_record/connection_adapters/postgresql_adapter"
require "active_record/migration"
require "active_record/migration/compatibility"
require "active_record/migration/command_recorder"
ActiveRecord.eager_load!

# As in a new application.
Time.zone_default = Time.find_zone!("UTC")
ActiveRecord::Base.time_zone_aware_attributes = true
ActiveRecord::Migration.verbose = false
