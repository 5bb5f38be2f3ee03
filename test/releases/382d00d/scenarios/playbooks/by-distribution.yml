- name: Sort the hosts
  hosts: all
  tasks:
    - name: Group by distribution
      ansible.builtin.group_by:
        key: "on_{{ ansible_facts.distribution | lower }}"
      changed_when: false

    - name: Load the nearest variables
      ansible.builtin.include_vars: "{{ item }}"
      with_first_found:
        - "{{ ansible_facts.distribution }}.yml"
        - "{{ ansible_facts.os_family }}.yml"

- name: Configure apt
  hosts: on_ubuntu:on_debian
  gather_facts: false
  become: true
  tasks:
    - name: Leave out recommended packages
      ansible.builtin.copy:
        content: "APT::Install-Recommends \"false\";\n"
        dest: "{{ package_settings }}"
        mode: "0644"

- name: Configure dnf
  hosts: on_fedora:on_rocky
  gather_facts: false
  become: true
  tasks:
    - name: Leave out weak dependencies
      ansible.builtin.lineinfile:
        path: "{{ package_settings }}"
        regexp: ^install_weak_deps=
        line: install_weak_deps=False
        insertafter: '^\[main\]'
