- name: Rotate the shop's logs
  template: { src: logrotate.j2, dest: /etc/logrotate.d/shop, mode: "0644" }
- name: Check the rotation
  command: logrotate --debug /etc/logrotate.d/shop
  changed_when: false
- name: Make the backup folder
  file: { path: /var/backups/shop, state: directory, owner: shop-backup, group: shop, mode: "0750" }
- name: Install the backup script
  template: { src: backup.sh.j2, dest: /usr/local/sbin/shop-backup, mode: "0755" }
- name: Schedule the backup
  copy: { content: "17 3 * * * root /usr/local/sbin/shop-backup\n", dest: /etc/cron.d/shop, mode: "0644" }
- name: Start cron
  service: { name: cron, state: started, enabled: true }
- name: Describe the host at login
  blockinfile:
    path: /etc/motd
    create: true
    mode: "0644"
    block: This host serves {{ shop_server_name }}.
- name: Make the folder for local facts
  file: { path: /etc/ansible/facts.d, state: directory, mode: "0755" }
- name: Record the release as a fact
  copy: { content: "{{ {'version': shop_version} | to_json }}", dest: /etc/ansible/facts.d/shop.fact, mode: "0644" }
