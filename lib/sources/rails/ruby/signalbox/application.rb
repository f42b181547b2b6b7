# frozen_string_literal: true

module Signalbox
  # What the recorder needs to know of an application that has booted.
  module Application
    # A model of the database that is being migrated has a pool of its own. It is given the migration's
    # connection instead, so that its statements are heard in order and in the migration's transaction.
    module OneConnection
      def connection_pool
        pool = super
        Application.own?(self, pool) ? ActiveRecord::Base.connection_pool : pool
      end

      def retrieve_connection
        base = ActiveRecord::Base
        !equal?(base) && connection_pool.equal?(base.connection_pool) ? base.connection : super
      end
    end

    class << self
      def prepare(database:, **)
        @database = database
        @own_settings = settings_of(database)
        ActiveRecord::Base.singleton_class.prepend(OneConnection)
      end

      def version
        Rails.version
      end

      def settings(given)
        (given || @own_settings).merge(adapter: Venue[:adapter], database: Venue[:database])
      end

      def own?(model, pool)
        return false if model.equal?(ActiveRecord::Base) || !pool.respond_to?(:db_config)

        # A connection that was made from a URL is called primary too, but is not one of the configured.
        pool.db_config.name == @database && configurations.include?(pool.db_config)
      end

      def forbid_other_connections
        Venue.seal
        pools = ActiveRecord::Base.connection_handler.connection_pool_list
        (pools - [ActiveRecord::Base.connection_pool]).each(&:disconnect!)
      end

      # With the whole application there, nothing is missing for want of it.
      def missed; end

      private

      def configurations
        all = ActiveRecord::Base.configurations
        all.respond_to?(:configs_for) ? all.configs_for(env_name: Rails.env) : []
      end

      def settings_of(database)
        base = ActiveRecord::Base
        return base.connection_config unless base.respond_to?(:connection_db_config)

        (configurations.find { |config| config.name == database } || base.connection_db_config).configuration_hash
      end
    end
  end
end
