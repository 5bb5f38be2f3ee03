- name: Announce
  ansible.builtin.debug: { msg: greeted }
