python_tool_index: /srv/wheels
# Its second release needs Python 3.12.
python_tool_version: "{{ '2.0' if ansible_facts.python_version is version('3.12', '>=') else '1.0' }}"
