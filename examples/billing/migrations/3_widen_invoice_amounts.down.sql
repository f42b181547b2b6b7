-- This forgets to narrow amount_cents again, and the rehearsal notices.
ALTER TABLE invoices DROP COLUMN currency;
