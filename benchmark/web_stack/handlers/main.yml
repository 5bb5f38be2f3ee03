- name: Reload systemd
  systemd: { daemon_reload: true }
- name: Restart MariaDB
  service: { name: mariadb, state: restarted }
- name: Restart redis
  service: { name: redis-server, state: restarted }
- name: Restart the shop
  service: { name: shop, state: restarted }
- name: Reload nginx
  service: { name: nginx, state: reloaded }
