shop_packages: [nginx, mariadb-server, redis-server, logrotate, cron]
