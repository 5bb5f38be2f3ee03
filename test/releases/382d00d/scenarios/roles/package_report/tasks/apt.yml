- name: Upgrade what is installed
  ansible.builtin.apt:
    upgrade: safe
  register: package_report_upgrade

- name: Say what apt upgraded
  ansible.builtin.debug:
    msg: "Upgraded: {{ upgraded | join(', ') if upgraded else 'nothing' }}"
  vars:
    upgraded: "{{ package_report_upgrade.stdout | regex_findall('(?m)^Unpacking (\\S+) \\(\\S+\\) over') }}"

- name: Pretend to install with apt
  ansible.builtin.apt:
    name: "{{ package_report_name }}"
  check_mode: true
  changed_when: false
  register: package_report_plan

- name: Read the version from apt's plan
  ansible.builtin.set_fact:
    package_report_available: "{{ package_report_plan.stdout | regex_findall(pattern) | first }}"
  vars:
    pattern: '(?m)^Inst {{ package_report_name | regex_escape }} \((\S+)'
