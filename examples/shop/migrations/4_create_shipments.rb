class CreateShipments < ActiveRecord::Migration[8.0]
  def change
    create_table :shipments do |t|
      t.references :order, null: false, foreign_key: true
      t.string :tracking_code
      t.datetime :sent_at, null: false
    end

    # Orders that have already left get a shipment with no tracking code.
    up_only do
      execute <<~SQL
        INSERT INTO shipments (order_id, sent_at)
        SELECT id, placed_at FROM orders WHERE state = 'shipped'
      SQL
    end
  end
end
