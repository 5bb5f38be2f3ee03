shop_name: shop
shop_version: "3.4.1"
shop_root: /srv/shop
shop_port: 8080
shop_workers: 2
shop_admins:
  - { name: ada, uid: 2001 }
  - { name: ben, uid: 2002 }
shop_database: shop
shop_database_user: shop
shop_database_password: not-a-secret
shop_database_connections: 60
shop_cache_megabytes: 64
shop_server_name: shop.example.test
shop_backup_days: 7
