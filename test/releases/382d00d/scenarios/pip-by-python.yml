# yaml-language-server: $schema=../schema/scenario.schema.json
name: picks a pip release by Python version
role: roles/python_tool
targets: [ubuntu, fedora, rocky]
become: true
prepare:
  - ansible.builtin.import_tasks: prepare/repositories.yml
  - ansible.builtin.script: fixtures/make_wheels.py /srv/wheels
expect:
  pip:
    greeter: { version: "{{ python_tool_version }}" }
  commands:
    python3 -m greeter: { version: "{{ '2.0' if ansible_facts.python.version.minor >= 12 else '1.0' }}" }
