- name: Load the rules
  ansible.builtin.service:
    name: nftables
    state: reloaded
