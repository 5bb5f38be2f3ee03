- name: key=value arguments
  vars: { v: two words }
  tasks:
    - debug: msg=plain
    - debug: msg="quoted \"words\" here" verbosity=0
    - debug: msg={{ v | replace(' ', '=') }}
    - debug: msg='a\nb\x41'
    - set_fact: a=1 b="{{ [1] }}" c=yes d=x=y e=
    - set_fact: |
        f=1
        g='x  y'
- name: unbalanced quotes are refused
  tasks: [debug: msg="open]
- name: action and local_action
  tasks:
    - action: debug msg=one
    - action: { module: debug, msg: two }
    - action: { module: debug msg=three }
    - action: { module: ansible.builtin.debug, args: { msg: four } }
    - local_action: ansible.legacy.debug msg={{ inventory_hostname }}
- name: an action with a templated name
  vars: { chosen: debug }
  tasks: [action: "{{ chosen }} msg=one", action: { module: "{{ chosen }}", msg: two }]
- name: args gives weaker arguments
  vars: { all: { msg: variable } }
  tasks:
    - { debug: msg=own, args: { msg: weaker } }
    - { debug: null, args: { msg: extra } }
    - { debug: null, args: "{{ all }}" }
    - debug: "{{ all }}"
    - set_fact: "{{ all }}"
    - { debug: "{{ 'text' }}", ignore_errors: true }
- name: free text where none is taken
  tasks: [{ debug: hello, ignore_errors: true }, { file: /tmp/case/a state=touch, ignore_errors: true }]
- name: omit drops an argument
  tasks: [debug: { msg: "{{ omit }}" }, debug: { msg: { a: "{{ omit }}", b: [1, "{{ omit }}"] } }]
- name: module_defaults nest
  playbook:
    - hosts: all
      gather_facts: false
      module_defaults: { ansible.builtin.debug: { msg: play }, assert: { success_msg: fine, that: true } }
      tasks:
        - debug: {}
        - debug: { msg: own }
        - debug: { msg: "{{ omit }}" }
        - { module_defaults: { debug: { verbosity: 0 } }, block: [debug: {}, assert: {}] }
        - { debug: {}, module_defaults: { debug: { msg: "{{ item }}" } }, loop: [1] }
- name: two actions are refused
  tasks: [{ debug: {}, fail: {} }]
- name: a misspelt module is refused though skipped
  tasks: [debug: {}, { debgu: {}, when: false }]
- name: arguments of modules are converted and checked
  tasks:
    - { stat: {}, ignore_errors: true }
    - { stat: { path: /nope, follow: [1] }, ignore_errors: true }
    - { stat: { path: /nope, checksum_algorithm: crc }, ignore_errors: true }
    - { stat: { name: 12, follow: "on", get_checksum: 0 } }
    - { find: { paths: /tmp/case, depth: 1.5 }, ignore_errors: true }
    - { stat: { path: null }, ignore_errors: true }
- name: validate_argument_spec converts each type
  tasks:
    - validate_argument_spec:
        argument_spec: &types
          a: { type: int }
          b: { type: float }
          c: { type: list, elements: int }
          d: { type: dict }
          e: { type: bytes }
          f: { type: json }
          g: { type: str }
          h: { type: path }
        provided_arguments: { a: "1", b: "2", c: "1,2", d: "k=v, l='w x'", e: 1K, f: [1], g: 1, h: null }
    - validate_argument_spec:
        argument_spec: *types
        provided_arguments: { a: "1.5", b: x, c: [1, x], d: text, e: many, f: 1, g: [1] }
      ignore_errors: true
      no_log: true
      register: out
    # Ansible names its own subclasses of str, list and dict here.
    - &errors { debug: { msg: "{{ out.argument_errors | map('regex_replace', '<class .*?>', 'TYPE') }}" } }
    - validate_argument_spec:
        argument_spec: *types
        provided_arguments: { a: [1], b: {}, c: {}, d: [1] }
      ignore_errors: true
      no_log: true
      register: out
    - *errors
- name: validate_argument_spec checks nested options
  vars: { from_vars: c }
  tasks:
    - validate_argument_spec:
        argument_spec:
          from_vars: { choices: [a, b] }
          many: { type: list, choices: [1, 2] }
          needed: { required: true }
          users:
            type: list
            elements: dict
            mutually_exclusive: [[uid, system]]
            required_together: [[uid, group]]
            required_if: [[system, true, [home]]]
            options: { name: { required: true, aliases: [user] }, uid: { type: int }, system: { type: bool }, group: {}, home: {} }
        provided_arguments: { many: [1, 3], needed: null, users: [{ user: a }, { uid: x, system: true, other: 1 }] }
      ignore_errors: true
    - { validate_argument_spec: {}, ignore_errors: true }
    - { validate_argument_spec: { argument_spec: [] }, ignore_errors: true, no_log: true }
