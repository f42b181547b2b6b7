CREATE TABLE payments (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  invoice_number bigint NOT NULL REFERENCES invoices,
  amount_cents bigint NOT NULL,
  received_at timestamptz NOT NULL DEFAULT now()
);
