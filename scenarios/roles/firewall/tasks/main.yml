- name: Install nftables
  ansible.builtin.package:
    name: nftables
    state: present

- name: Write the rules
  ansible.builtin.template:
    src: nftables.conf.j2
    dest: "{{ firewall_file }}"
    mode: "0600"
    validate: /usr/sbin/nft --check --file %s
  notify: Load the rules

- name: Run the firewall
  ansible.builtin.service:
    name: nftables
    state: started
    enabled: true
