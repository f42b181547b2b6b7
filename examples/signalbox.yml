# The project that `signalbox demo` shows. It starts the servers, and writes their URLs into .env.

environments:
  production: { approvals: 1 }

databases:
  shop:
    migrations: shop/migrations
    targets:
      development: ${POSTGRES_URL}/shop_development
      staging: ${POSTGRES_URL}/shop_staging
      production: ${POSTGRES_URL}/shop_production

  billing:
    migrations: billing/migrations
    targets:
      development: ${POSTGRES_URL}/billing_development
      staging: ${POSTGRES_URL}/billing_staging
      production: ${POSTGRES_URL}/billing_production

  forum:
    migrations: forum/migrations
    targets:
      development: ${MYSQL_URL}/forum_development
      staging: ${MYSQL_URL}/forum_staging
      production: ${MYSQL_URL}/forum_production
