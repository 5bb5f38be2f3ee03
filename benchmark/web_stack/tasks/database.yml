- name: Make MariaDB's log folder
  file: { path: /var/log/mysql, state: directory, owner: mysql, group: adm, mode: "0750" }
- name: Configure MariaDB
  template: { src: mariadb.cnf.j2, dest: /etc/mysql/mariadb.conf.d/90-shop.cnf, mode: "0644" }
  notify: Restart MariaDB
- name: Start MariaDB
  service: { name: mariadb, state: started, enabled: true }
- name: Read MariaDB's version
  command: mariadb -NBe "select version()"
  register: shop_mariadb
  changed_when: false
- name: Check MariaDB's version
  assert: { that: "shop_mariadb.stdout.split('-')[0] is version('10.5', '>=')" }
- name: List the databases
  command: mariadb -NBe "show databases"
  register: shop_databases
  changed_when: false
- name: Make the database
  command: mariadb -e "create database {{ shop_database }} character set utf8mb4"
  when: shop_database not in shop_databases.stdout_lines
- name: List the database's users
  command: mariadb -NBe "select user from mysql.user"
  register: shop_database_users
  changed_when: false
- name: Add the database's user
  command:
    cmd: mariadb
    stdin: >-
      grant all on {{ shop_database }}.* to '{{ shop_database_user }}'@'localhost'
      identified by '{{ shop_database_password }}'
  when: shop_database_user not in shop_database_users.stdout_lines
- name: Make the folder for the schema
  file: { path: /usr/local/share/shop, state: directory, mode: "0755" }
- name: Copy the schema
  copy: { src: schema.sql, dest: /usr/local/share/shop/schema.sql, mode: "0644" }
- name: List the tables
  command: mariadb -NBe "show tables" {{ shop_database }}
  register: shop_tables
  changed_when: false
- name: Load the schema
  shell: mariadb {{ shop_database }} < /usr/local/share/shop/schema.sql
  when: "'products' not in shop_tables.stdout_lines"
