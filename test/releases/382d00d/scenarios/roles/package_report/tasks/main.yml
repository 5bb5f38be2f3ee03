- name: Ask the package manager
  ansible.builtin.include_tasks:
    file: "{{ 'apt' if ansible_facts.pkg_mgr == 'apt' else 'dnf' }}.yml"

- name: Write down the available version
  ansible.builtin.copy:
    content: "{{ package_report_name }} {{ package_report_available }}\n"
    dest: /etc/package_report
    mode: "0644"
