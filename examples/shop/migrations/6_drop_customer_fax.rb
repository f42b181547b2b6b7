class DropCustomerFax < ActiveRecord::Migration[8.0]
  def change
    remove_column :customers, :fax, :string
  end
end
