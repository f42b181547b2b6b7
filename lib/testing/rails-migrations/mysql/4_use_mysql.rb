class UseMysql < ActiveRecord::Migration[6.1]
  def change
    create_table :places, id: :integer, unsigned: true, charset: "latin1", options: "ENGINE=MyISAM" do |t|
      t.string :name, charset: "utf8mb4", collation: "utf8mb4_bin", limit: 100
      t.text :notes, size: :medium
      t.blob :map, size: :long
      t.unsigned_bigint :visits
      t.column :kind, "enum('town','farm')", default: "town"
      t.timestamp :seen_at, default: -> { "CURRENT_TIMESTAMP" }
      t.virtual :shouted, type: :string, as: "upper(name)", stored: true
      t.index :notes, type: :fulltext
      t.index :name, length: 10
    end
    add_column :places, :rank, :integer, after: :name
  end
end
