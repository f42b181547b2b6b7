class CreateCatalogue < ActiveRecord::Migration[8.0]
  def change
    create_table :customers do |t|
      t.string :email, null: false, index: { unique: true }
      t.string :fax
      t.datetime :created_at, null: false, default: -> { "now()" }
    end

    create_table :products do |t|
      t.string :sku, null: false, index: { unique: true }
      t.string :title, null: false
      t.integer :price_cents, null: false
      t.check_constraint "price_cents >= 0", name: "products_price_check"
    end
  end
end
