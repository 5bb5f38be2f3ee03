- hosts: all
  gather_facts: false
  tasks:
    - name: Run one of the tools
      ansible.builtin.command: git --version
      changed_when: false
