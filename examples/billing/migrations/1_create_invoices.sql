CREATE SEQUENCE invoice_numbers START 10001;

CREATE TABLE accounts (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  name text NOT NULL
);

CREATE TABLE invoices (
  number bigint PRIMARY KEY DEFAULT nextval('invoice_numbers'),
  account_id bigint NOT NULL REFERENCES accounts,
  amount_cents integer NOT NULL,
  due_on date NOT NULL
);
