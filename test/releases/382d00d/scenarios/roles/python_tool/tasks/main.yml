- name: Install pip
  ansible.builtin.package:
    name: [python3-pip, python3-packaging]
    state: present

- name: Install the release that suits this Python
  ansible.builtin.pip:
    name: greeter
    version: "{{ python_tool_version }}"
    extra_args: --no-index --find-links {{ python_tool_index | quote }}
    break_system_packages: true
