class ReshapeLibrary < ActiveRecord::Migration[6.1]
  def change
    add_column :books, :isbn, :string, limit: 13
    add_index :books, :isbn
    rename_column :books, :isbn, :code
    rename_index :books, :index_books_on_code, :books_by_code
    change_column_default :books, :pages, from: nil, to: 1
    change_column_null :books, :title, false, "Untitled"
    change_column_comment :books, :pages, from: nil, to: "Numbered ones"
    change_table_comment :books, from: nil, to: "In print"
    add_reference :books, :translator, foreign_key: { to_table: :authors }
    add_timestamps :shelves, null: true
    remove_check_constraint :books, "pages > 0", name: "some_pages"
    remove_reference :books, :subject, polymorphic: true, index: true
    rename_table :authors, :writers

    change_table :books, bulk: true do |t|
      t.integer :edition, default: 1
      t.remove :weight, type: :float
    end

    reversible do |direction|
      direction.up { change_column :books, :pages, :integer, limit: 4 }
      direction.down { change_column :books, :pages, :integer, limit: 2 }
    end
    drop_table(:Mixed, id: false) { |t| t.string :"Odd name" }
  end
end
