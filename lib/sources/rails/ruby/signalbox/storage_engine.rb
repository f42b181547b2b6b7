# frozen_string_literal: true

module Signalbox
  # For a MySQL target whose default engine is not InnoDB.
  module StorageEngine
    # MyISAM's keys hold 1,000 bytes, and the usual 255 characters may take 1,020.
    HISTORY_KEY_LENGTH = 191

    def internal_string_options_for_primary_key
      super.merge(limit: HISTORY_KEY_LENGTH)
    end

    # Migration[5.1] and older ask for InnoDB though their author did not.
    def create_table(name, **options, &block)
      unasked = options[:options] == "ENGINE=InnoDB" && !File.binread(Listener.file).match?(/InnoDB/i)
      super(name, **(unasked ? options.except(:options) : options), &block)
    end
  end
end
