- name: Add the shop's group
  group: { name: shop, system: true }
- name: Add the admins' group
  group: { name: shop-admins }
- name: Add the shop's account
  user: { name: shop, group: shop, system: true, home: "{{ shop_root }}", create_home: false, shell: /usr/sbin/nologin }
- name: Add the backup account
  user: { name: shop-backup, group: shop, system: true, home: /var/backups/shop, create_home: false }
- name: Add the admins
  user: { name: "{{ item.name }}", uid: "{{ item.uid }}", groups: shop-admins, shell: /bin/bash }
  loop: "{{ shop_admins }}"
- name: Make the admins' key folders
  file: { path: "/home/{{ item.name }}/.ssh", state: directory, owner: "{{ item.name }}", mode: "0700" }
  loop: "{{ shop_admins }}"
- name: Let the admins restart the shop
  template: { src: sudoers.j2, dest: /etc/sudoers.d/shop, mode: "0440", validate: visudo -cf %s }
- name: Give the admins the shop's variables
  template: { src: profile.sh.j2, dest: /etc/profile.d/shop.sh, mode: "0644" }
- name: Raise the shop's limit of open files
  copy: { content: "shop soft nofile 4096\n", dest: /etc/security/limits.d/shop.conf, mode: "0644" }
- name: Tighten the default umask
  lineinfile: { path: /etc/login.defs, regexp: ^UMASK, line: "UMASK\t027" }
