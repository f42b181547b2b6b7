INSERT INTO accounts (name)
SELECT 'Account ' || n FROM generate_series(1, 50) AS n;

INSERT INTO invoices (account_id, amount_cents, due_on)
SELECT 1 + n % 50, 1000 + 37 * n, current_date + n % 60
FROM generate_series(1, 600) AS n;

INSERT INTO payments (invoice_number, amount_cents)
SELECT number, amount_cents FROM invoices WHERE number % 3 <> 0;
