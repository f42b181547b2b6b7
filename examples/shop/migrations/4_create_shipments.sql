CREATE TABLE shipments (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  order_id bigint NOT NULL REFERENCES orders,
  tracking_code text,
  sent_at timestamptz NOT NULL
);

-- Orders that have already left get a shipment with no tracking code.
INSERT INTO shipments (order_id, sent_at)
SELECT id, placed_at FROM orders WHERE state = 'shipped';
