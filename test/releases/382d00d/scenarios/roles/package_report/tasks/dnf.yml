- name: Pretend to install with dnf
  ansible.builtin.dnf:
    name: "{{ package_report_name }}"
  check_mode: true
  changed_when: false
  register: package_report_plan

- name: Read the version from dnf's plan
  ansible.builtin.set_fact:
    package_report_available: "{{ package_report_plan.results | join('\n') | regex_findall(pattern) | first }}"
  vars:
    pattern: '(?m)^Installed: {{ package_report_name | regex_escape }}-(\d\S*)\.\w+$'
