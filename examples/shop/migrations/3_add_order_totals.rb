class AddOrderTotals < ActiveRecord::Migration[8.0]
  def up
    execute <<~SQL
      CREATE VIEW order_totals AS
      SELECT order_id, sum(quantity * price_cents) AS total_cents
      FROM order_lines
      JOIN products ON products.id = product_id
      GROUP BY order_id
    SQL
  end

  def down
    execute "DROP VIEW order_totals"
  end
end
