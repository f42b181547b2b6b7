class UsePostgres < ActiveRecord::Migration[6.1]
  class Place < ActiveRecord::Base; end

  def change
    enable_extension "hstore"

    create_table :places, id: :uuid, default: -> { "gen_random_uuid()" } do |t|
      t.point :position, default: [1.5, 2]
      t.tsvector :words
      t.string :name, collation: "en-x-icu"
      t.string :tags, array: true, default: ["a b", "NULL", nil, "", 'q"\\']
      t.integer :grid, array: true, default: [[1, 2], [3, 4]]
      t.jsonb :facts, default: { "open" => true }
      t.hstore :labels
      t.inet :address, default: "10.0.0.0/8"
      t.daterange :season
      t.money :fee, default: 2.5
      t.bit :flags, limit: 3, default: "101"
      t.index :words, using: :gin
      t.index "lower(name)", where: "name IS NOT NULL", name: "places_by_name"
      t.index :name, opclass: :varchar_pattern_ops, order: :desc
    end

    up_only do
      Place.create!(id: "5f0c1a52-0000-4000-8000-000000000001", tags: ["{x}", "y,z"], labels: { "a" => "b c" })
      Place.update_all(name: Place.pick(:tags, :grid, :labels, :address, :position).inspect)
    end
    add_foreign_key :loans, :books, validate: false
  end
end
