- name: json_query
  vars:
    servers: [{ name: a, port: 80, load: 0.5 }, { name: b, port: 443, load: 1.0 }]
  tasks:
    - debug:
        msg:
          - "{{ servers | json_query('[?port > `100`].name') }}"
          - "{{ servers | community.general.json_query('[].load') | map('type_debug') }}"
          - "{{ servers | json_query('[5]') is none }}"
          - "{{ missing | json_query('a') | default('undefined') }}"
    - debug: { msg: "{{ servers | json_query('[') }}" }
      ignore_errors: true

- name: ipaddr and its tests
  tasks:
    - debug:
        msg:
          - "{{ '192.0.2.7/24' | ansible.utils.ipaddr('network') }}"
          - "{{ ['192.0.2.1', 'nonsense', '2001:db8::1'] | ansible.utils.ipaddr }}"
          - "{{ ['192.0.2.0/24', '2001:db8::/32'] | map('ansible.utils.ipaddr', 'size') | join(' ') }}"
          - "{{ '192.0.2.7' is ansible.utils.in_network '192.0.2.0/24' }}"
    - debug: { msg: "{{ '192.0.2.7/24' | ipaddr('prefix') }}" }
      ignore_errors: true

- name: a role's filters keep the types of values
  files:
    roles/r/filter_plugins/own.py: |
      import datetime
      from jinja2 import pass_context

      def describe(value, *args, **kwargs):
          return repr([value, list(args), sorted(kwargs.items())])

      def broken(value):
          raise ValueError("cannot do " + value)

      class FilterModule:
          def filters(self):
              return {
                  "describe": describe,
                  "made": lambda _: [1, 1.0, None, True, 2**70, {1: "a"}, datetime.date(2020, 1, 2)],
                  "braces": lambda _: "{{ 1 + 1 }}",
                  "variable": pass_context(lambda context, name: context[name]),
                  "broken": broken,
                  "basename": lambda _: "mine",
              }
    roles/r/tasks/main.yml:
      - debug:
          msg:
            - "{{ 1.0 | describe(2 ** 70, 'é', {2: none}, flag=true) }}"
            - "{{ 0 | made | map('type_debug') }}"
            - "{{ 0 | made | string }}"
            - "{{ 0 | braces }}"
            - "{{ 'nested' | variable }}"
            - "{{ '/a/b' | basename }} {{ '/a/b' | ansible.builtin.basename }}"
        vars: { nested: "{{ 3 | describe }}" }
      - debug: { msg: "{{ 'that' | broken }}" }
        ignore_errors: true
  playbook:
    - { hosts: all, gather_facts: false, roles: [r] }

- name: tests and lookups beside the playbook
  files:
    files/word.txt: found
    test_plugins/own.py: |
      class TestModule:
          def tests(self):
              return {"longer_than": lambda value, size: len(value) > size}
    lookup_plugins/shout.py: |
      from ansible.plugins.lookup import LookupBase

      class LookupModule(LookupBase):
          def run(self, terms, variables=None, **kwargs):
              with open(self.find_file_in_search_path(variables, "files", "word.txt")) as stream:
                  word = stream.read()
              return [term.upper() + kwargs.get("end", "") + variables["inventory_hostname"] + word for term in terms]
  tasks:
    - debug:
        msg:
          - "{{ ['a', 'abc'] | select('longer_than', 2) }}"
          - "{{ lookup('shout', 'a', 'b', end='!') }}"
          - "{{ query('community.general.cartesian', [1, 2], ['x']) }}"
    - debug: { var: item }
      with_shout: [c]

- name: a filter that nothing has fails the task
  tasks:
    - debug: { msg: "{{ 1 | no_such_filter }}" }
