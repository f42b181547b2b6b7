class CreateOrders < ActiveRecord::Migration[8.0]
  def change
    create_enum :order_state, %w[open paid shipped]

    create_table :orders do |t|
      t.references :customer, null: false, foreign_key: true, index: false
      t.enum :state, enum_type: :order_state, null: false, default: "open"
      t.datetime :placed_at, null: false, default: -> { "now()" }
    end

    create_table :order_lines, primary_key: %i[order_id product_id] do |t|
      t.references :order, null: false, foreign_key: { on_delete: :cascade }, index: false
      t.references :product, null: false, foreign_key: true
      t.integer :quantity, null: false
      t.check_constraint "quantity > 0", name: "order_lines_quantity_check"
    end
  end
end
