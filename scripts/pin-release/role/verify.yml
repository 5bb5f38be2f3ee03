- hosts: all
  gather_facts: false
  tasks:
    - ansible.builtin.uri: { url: http://files.example.test/a }
