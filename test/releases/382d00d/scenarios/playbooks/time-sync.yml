- name: Roll out time sync, one host first
  hosts: clocks
  become: true
  serial: [1, "100%"]
  roles: [../roles/time_sync]
