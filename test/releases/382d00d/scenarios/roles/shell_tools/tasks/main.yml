- name: Check the package manager
  ansible.builtin.assert:
    that: ansible_facts.pkg_mgr in shell_tools_packages
    fail_msg: "shell_tools_packages has no names for {{ ansible_facts.pkg_mgr }}"
    quiet: true

- name: Install the tools
  ansible.builtin.package:
    name: "{{ shell_tools_packages[ansible_facts.pkg_mgr] }}"
    state: present
  become: "{{ ansible_facts.pkg_mgr != 'homebrew' }}"
