- name: Install the driver
  ansible.builtin.package:
    name: python3-psycopg2
    state: present

- name: Create the database
  community.postgresql.postgresql_db:
    name: "{{ app_database_name }}"
    login_host: "{{ app_database_host }}"
    login_password: "{{ app_database_admin_password }}"
