- name: Handle
  debug: { msg: "{{ ansible_system }}" }
- name: Never notified
  debug: { msg: "{{ ansible_system }}" } # no
