class FillLibrary < ActiveRecord::Migration[6.1]
  class Writer < ActiveRecord::Base
    has_many :books, foreign_key: :author_id
  end

  class Book < ActiveRecord::Base; end

  def up
    long_ago = { created_at: Time.utc(2001, 2, 3, 4, 5, 6), updated_at: Time.utc(2001, 2, 3) }
    Writer.record_timestamps = false
    writer = Writer.create!(name: "Ō'Hara \\ ? $1 🖋", portrait: "\xFF\x00'".b, born_on: Date.new(1905, 1, 31), **long_ago)
    writer.books.create!(title: "First\nline", price: "0.10", printed_at: Time.utc(1934, 5, 6, 7, 8, 9.25r))

    # What Ruby reads back goes into the next row, so a driver that decodes otherwise shows.
    seen = [Writer.pick(:living, :born_on, :created_at, :portrait), Book.pick(:price, :copies, :printed_at)]
    seen = seen.flatten.map { |value| value.acts_like?(:time) ? value.iso8601(3) : value }
    raw = select_rows("SELECT 1, 2.50, NULL, 'é', created_at, portrait FROM writers")
    Writer.update_all(biography: [seen, raw, update("UPDATE books SET pages = 1")].inspect)
    execute "CREATE VIEW living_writers AS SELECT name FROM writers WHERE living" if column_exists?(:writers, :living)
  end

  def down
    execute "DROP VIEW living_writers"
    Writer.delete_all
  end
end
