- name: debug prints messages and variables
  vars: { data: { a: [1, "{{ 1 + 1 }}"] }, which: data }
  tasks:
    - debug:
    - debug: { msg: [1, null] }
    - debug: { msg: null }
    - debug: { var: "data.a[1]" }
    - debug: { var: "{{ which }}" }
    - debug: { msg: hidden, verbosity: 1 }
- name: debug marks what is undefined
  vars: { partly: { good: 1, bad: "x {{ nope }}" } }
  tasks:
    - debug: { var: nope }
    - debug: { var: nope.deep }
    - debug: { var: partly }
    - { debug: { var: 1 / 0 }, ignore_errors: true }
    - { debug: { var: "1 +" }, ignore_errors: true }
    - { debug: { var: [1] }, ignore_errors: true }
- name: debug refuses other arguments
  tasks: [{ debug: { mgs: a }, ignore_errors: true }, { debug: { verbosity: high }, ignore_errors: true }]
- name: assert passes and fails
  vars: { checks: [1 == 1, 2 == 3] }
  tasks:
    - assert: { that: [true, 1 < 2], success_msg: fine, quiet: true }
    - assert: that="1 == 1"
    - { assert: { that: [true, 1 == 2, nope], msg: [a, b] }, ignore_errors: true }
    - { assert: { that: "{{ checks }}", fail_msg: listed }, ignore_errors: true }
    - { assert: { that: "{{ 1 == 2 }}" }, ignore_errors: true }
- name: assert with faulty arguments
  tasks:
    - { assert: {}, ignore_errors: true }
    - { assert: { that: nope }, ignore_errors: true }
    - { assert: { that: true, fail_msg: "{{ nope }}" }, ignore_errors: true }
    - { assert: { that: true, fail_msg: 1 }, ignore_errors: true }
    - { assert: { that: true, other: 1 }, ignore_errors: true }
- name: fail with and without a message
  tasks: [{ fail: null, ignore_errors: true }, { fail: { other: 1 }, ignore_errors: true }, fail: { msg: { a: 1 } }]
- name: set_fact keeps types and templates names
  vars: { which: chosen }
  tasks:
    - set_fact: { a: "1", b: "{{ 1 }}", c: "true", "{{ which }}_name": 1.0 }
    - debug: { msg: "{{ [a, b, c, chosen_name, ansible_facts] }}" }
    - { set_fact: { not-valid: 1 }, ignore_errors: true }
- name: a cacheable fact is among ansible_facts
  tasks:
    - set_fact: { a: 1, cacheable: true }
    - debug: { msg: "{{ a }} {{ ansible_facts }}" }
    - meta: clear_facts
    - debug: { msg: "{{ a | default('gone') }} {{ ansible_facts }}" }
- name: include_vars reads a file
  files: { vars/a.yml: { x: "{{ base }}" }, b.json: '{"j": 1}', vars/empty.yml: "", vars/list.yml: [1], vars/plain: "p: 1" }
  tasks:
    - include_vars: a.yml
    - include_vars: { file: b.json, name: space }
    - include_vars: empty.yml
    - { debug: { msg: "{{ x }} {{ space }}" }, vars: { base: late } }
    - { include_vars: list.yml, ignore_errors: true }
    - { include_vars: plain, ignore_errors: true }
    - { include_vars: nope.yml, ignore_errors: true }
    - { include_vars: { file: a.yml, depth: 1 }, ignore_errors: true }
    - { include_vars: { flie: a.yml }, ignore_errors: true }
- name: include_vars reads a folder
  files: { all/b.yml: { v: b }, all/a.yaml: { v: a, a: 1 }, all/sub/c.yml: { v: c }, odd/x.txt: "v: x", odd/y.yml: { w: 1 } }
  tasks:
    - include_vars: { dir: all }
    - include_vars: { dir: all, depth: 1, name: top }
    - include_vars: { dir: all, files_matching: "^a" }
    - include_vars: { dir: all, ignore_files: [c.yml] }
    - include_vars: { dir: odd, ignore_unknown_extensions: true }
    - include_vars: { dir: odd, extensions: [txt, yml] }
    - { include_vars: { dir: odd }, ignore_errors: true }
    - { include_vars: { dir: nope }, ignore_errors: true }
- name: include_vars in a role
  files:
    roles/r/vars/main.yml: { m: 1 }
    roles/r/vars/os/a.yml: { a: 1 }
    roles/r/tasks/main.yml: [include_vars: os/a.yml, include_vars: { dir: os }, include_vars: { dir: vars }, include_vars: ../vars/main.yml]
  tasks: [import_role: { name: r }]
- name: include_vars merges on request
  vars: { d: { a: 1, deep: { b: 1 } } }
  files: { more.yml: { d: { deep: { c: 2 } } } }
  tasks: [include_vars: { file: more.yml, hash_behaviour: merge }, debug: { var: d }]
- name: include_vars of a file that is not YAML
  files: { bad.yml: "a: [" }
  ignore: { message: the two YAML parsers word their errors differently, msg: it quotes the parser's error }
  tasks: [{ include_vars: bad.yml, ignore_errors: true }, debug: { var: 1 + 1 }]
- name: set_stats gives its data back
  tasks: [set_stats: { data: { a: "{{ 1 }}" }, per_host: true }, { set_stats: { data: text }, ignore_errors: true }]
- name: pause does not wait for a prompt
  ignore: { stdout: it holds the time waited }
  tasks: [pause: { prompt: Continue }, { pause: { seconds: 1, minutes: 1 }, ignore_errors: true }, { pause: { seconds: soon }, ignore_errors: true }]
- name: meta actions that do nothing
  tasks: [meta: noop, meta: reset_connection, { meta: noop, when: false }, { meta: clear_facts, when: false }, debug: {}]
- name: an unknown meta action
  tasks: [debug: {}, meta: flush]
- name: only text that the author wrote is an expression
  vars: { data: { a: 1 }, written: data.a, part: a, holds: data.a == 1 }
  tasks:
    - set_fact: { kept: "{{ written }}", made: "{{ 'data[' ~ '\"a\"]' }}", made_check: "{{ '1 ==' ~ ' 01'[::2] ~ 1 }}" }
    - { debug: { var: "{{ kept }}" }, ignore_errors: true }
    - { debug: { var: "{{ item }}" }, loop: [data], ignore_errors: true }
    - { debug: { var: "{{ made }}" }, ignore_errors: true }
    - { debug: { var: "data.{{ part }}" }, ignore_errors: true }
    - { debug: { var: "data['{{ part }}']" }, ignore_errors: true }
    - { assert: { that: "{{ [holds] }}" }, ignore_errors: true }
    - { assert: { that: "{{ [made_check] }}" }, ignore_errors: true }
    - { debug: {}, when: "{{ holds }}", ignore_errors: true }
    - { debug: {}, when: "{{ made_check }}", ignore_errors: true }
    - { set_fact: "{{ {'{' ~ '{ part }}': 1} }}", ignore_errors: true }
