DROP TABLE invoices;
DROP TABLE accounts;
DROP SEQUENCE invoice_numbers;
