ALTER TABLE invoices ALTER COLUMN amount_cents TYPE bigint;
ALTER TABLE invoices ADD COLUMN currency char(3) NOT NULL DEFAULT 'EUR';
