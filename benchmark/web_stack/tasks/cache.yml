- name: Configure redis
  template: { src: redis.conf.j2, dest: /etc/redis/shop.conf, owner: redis, group: redis, mode: "0640" }
  notify: Restart redis
- name: Include the shop's settings in redis
  lineinfile: { path: /etc/redis/redis.conf, line: include /etc/redis/shop.conf }
  notify: Restart redis
- name: Have redis log warnings alone
  replace: { path: /etc/redis/redis.conf, regexp: ^loglevel notice$, replace: loglevel warning }
  notify: Restart redis
- name: Start redis
  service: { name: redis-server, state: started, enabled: true }
- name: Wait for redis
  wait_for: { port: 6379, timeout: 10 }
