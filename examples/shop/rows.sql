INSERT INTO customers (email, fax)
SELECT 'customer' || n || '@example.com', CASE WHEN n % 20 = 0 THEN '555-01' || n / 20 END
FROM generate_series(1, 500) AS n;

INSERT INTO products (sku, title, price_cents)
SELECT 'SKU-' || n, 'Product ' || n, 250 * n
FROM generate_series(1, 40) AS n;

INSERT INTO orders (customer_id, state, placed_at)
SELECT 1 + n % 500, (enum_range(NULL::order_state))[1 + n % 3], now() - n * interval '1 hour'
FROM generate_series(1, 2000) AS n;

INSERT INTO order_lines (order_id, product_id, quantity)
SELECT id, 1 + id % 40, 1 + id % 4 FROM orders;
