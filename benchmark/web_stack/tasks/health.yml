- name: Wait for the shop
  uri: { url: "http://127.0.0.1:{{ shop_port }}/" }
  register: shop_answer
  until: shop_answer.status == 200
  retries: 3
  delay: 1
- name: Ask redis
  command: redis-cli ping
  register: shop_pong
  changed_when: false
- name: Count the products
  command: mariadb -NBe "select count(*) from products" {{ shop_database }}
  register: shop_products
  changed_when: false
- name: Look at the current release
  stat: { path: "{{ shop_root }}/current" }
  register: shop_current
- name: Read its version
  slurp: { src: "{{ shop_root }}/current/VERSION" }
  register: shop_running
- name: Check all of it
  assert:
    that:
      - shop_pong.stdout == 'PONG'
      - shop_products.stdout | int > 0
      - shop_current.stat.islnk
      - shop_running.content | b64decode | trim == shop_version
- name: Say where the shop is
  debug: { msg: "{{ shop_name }} {{ shop_version }} is at http://{{ shop_server_name }}/" }
