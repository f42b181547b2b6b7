class CreateLibrary < ActiveRecord::Migration[6.1]
  def change
    create_table :authors, comment: "Who's who" do |t|
      t.string :name, null: false, limit: 80, index: { unique: true }, comment: 'As "printed"'
      t.text :biography
      t.boolean :living, default: true, null: false
      t.date :born_on, default: "1970-01-01"
      t.time :wakes_at
      t.binary :portrait
      t.timestamps
    end

    create_table :books do |t|
      t.references :author, null: false, foreign_key: { on_delete: :cascade }
      t.references :subject, polymorphic: true
      t.string :title, default: "It's \\ untitled"
      t.integer :pages, limit: 2
      t.bigint :copies, default: 5_000_000_000
      t.decimal :price, precision: 8, scale: 2, default: 9.99
      t.float :weight
      t.datetime :printed_at, precision: 3
      t.json :details
      t.index %i[author_id title]
      t.check_constraint "pages > 0", name: "some_pages"
    end

    create_table(:shelves, id: :string, limit: 12, primary_key: :code) { |t| t.integer :order }
    create_table(:loans, primary_key: %i[book_id reader]) { |t| t.bigint :book_id; t.string :reader, limit: 40 }
    create_table(:Mixed, id: false) { |t| t.string :"Odd name" }
    create_join_table(:authors, :shelves) { |t| t.index %i[author_id shelf_id], unique: true }
  end
end
