- name: sections run around roles
  files: { roles/r/tasks/main.yml: [{ name: In role, debug: { msg: "{{ role_name }} {{ role_path | basename }}" } }] }
  playbook:
    - { hosts: all, gather_facts: false, post_tasks: [debug: { msg: post }], tasks: [debug: { msg: task }], roles: [r], pre_tasks: [debug: { msg: pre }] }
- name: a role runs once unless its parameters differ
  files: { roles/r/tasks/main.yml: [debug: { msg: "{{ p | default(0) }}" }] }
  playbook:
    - hosts: all
      gather_facts: false
      roles: [r, r, { role: r, p: 1 }, { role: r, p: 1 }, { name: r, p: 2 }, { role: r, vars: { p: 3 } }, { role: r, tags: t }, { role: r, when: true }, { role: r, become: false }]
    - { hosts: all, gather_facts: false, roles: [r] }
- name: allow_duplicates runs a role again
  files: { roles/r/tasks/main.yml: [debug: {}], roles/r/meta/main.yml: { allow_duplicates: true } }
  playbook: [{ hosts: all, gather_facts: false, roles: [r, r] }]
- name: a shared dependency runs once
  files: &family
    roles/a/meta/main.yml: { dependencies: [base] }
    roles/a/tasks/main.yml: [debug: { msg: a }]
    roles/b/meta/main.yml: { dependencies: [base, { role: base, p: 1 }] }
    roles/b/tasks/main.yml: [debug: { msg: "{{ ansible_role_names | sort }} {{ ansible_play_role_names }} {{ ansible_dependent_role_names }}" }]
    roles/base/tasks/main.yml: [debug: { msg: "base {{ p | default(0) }}" }]
  playbook: [{ hosts: all, gather_facts: false, roles: [a, b, base] }]
- name: a dependency that was skipped runs for the next role
  files: *family
  playbook: [{ hosts: all, gather_facts: false, roles: [{ role: a, when: false }, b] }]
- name: included roles run again and their dependencies do not
  files: *family
  playbook:
    - hosts: all
      gather_facts: false
      roles: [a]
      tasks:
        - include_role: { name: a }
        - import_role: { name: a }
        - include_role: { name: a, allow_duplicates: false }
        - include_role: { name: b }
- name: variables between a role and its dependency
  files:
    roles/a/meta/main.yml: { dependencies: [{ role: base, param: given }] }
    roles/a/defaults/main.yml: { d: a, only_a: a }
    roles/a/vars/main.yml: { v: a }
    roles/a/tasks/main.yml: &show [debug: { msg: "{{ [d, v, only_a, only_base, param | default('-'), outer | default('-')] }}" }]
    roles/base/defaults/main.yml: { d: base, only_base: base }
    roles/base/vars/main.yml: { v: base }
    roles/base/tasks/main.yml: *show
  playbook: [{ hosts: all, gather_facts: false, pre_tasks: *show, roles: [{ role: a, outer: 1 }], tasks: *show }]
- name: each role sees its own variables first
  files:
    roles/a/defaults/main.yml: { d: a }
    roles/a/vars/main.yml: { v: a }
    roles/a/tasks/main.yml: &both [debug: { msg: "{{ [d, v, entry | default('-')] }}" }]
    roles/b/defaults/main.yml: { d: b }
    roles/b/vars/main.yml: { v: b }
    roles/b/tasks/main.yml: *both
  playbook: [{ hosts: all, gather_facts: false, roles: [{ role: a, vars: { entry: 1, v: entry } }, b], tasks: *both }]
- name: parameters outrank set_fact and entry vars do not
  files: { roles/r/tasks/main.yml: [set_fact: { p: fact, v: fact }, debug: { msg: "{{ p }} {{ v }}" }] }
  playbook: [{ hosts: all, gather_facts: false, roles: [{ role: r, p: param, vars: { v: entry } }] }]
- name: only a public or imported role shows its variables
  files:
    roles/a/defaults/main.yml: { a: 1 }
    roles/b/vars/main.yml: { b: 1 }
    roles/c/defaults/main.yml: { c: 1 }
  tasks:
    - &seen { debug: { msg: "{{ [a is defined, b is defined, c is defined, given is defined] }} {{ ansible_play_role_names }}" } }
    - include_role: { name: a }
    - { include_role: { name: b, public: true }, vars: { given: 1 } }
    - { import_role: { name: c }, vars: { given: 1 } }
    - *seen
- name: vars of an import or include outrank the role's own
  files: { roles/r/vars/main.yml: { v: own }, roles/r/tasks/main.yml: [debug: { var: v }, set_fact: { v: fact }, debug: { var: v }] }
  tasks: [{ import_role: { name: r }, vars: { v: import } }, { include_role: { name: r }, vars: { v: include } }]
- name: other entry points of a role
  files:
    roles/r/tasks/main.yml: [debug: { msg: main }]
    roles/r/tasks/sub/other.yaml: [{ debug: { msg: "{{ d }} {{ v }} {{ main_only is defined }}" }, changed_when: true, notify: h }]
    roles/r/defaults/main.yml: { main_only: 1 }
    roles/r/defaults/alt.yml: { d: alt }
    roles/r/vars/alt.yml: { v: alt }
    roles/r/handlers/alt.yml: [{ name: h, debug: {} }]
  tasks: [include_role: { name: r, tasks_from: "{{ 'sub/other' }}", defaults_from: alt, vars_from: alt.yml, handlers_from: alt }]
- name: defaults in a folder
  files:
    roles/r/defaults/main/a.yml: { x: a, z: a }
    roles/r/defaults/main/b/c.yml: { x: c }
    roles/r/defaults/main/notes.txt: "not: [yaml"
    roles/r/tasks/main.yml: [debug: { msg: "{{ x }}{{ z }}" }]
  tasks: [import_role: { name: r }]
- name: a role includes another
  files:
    roles/outer/defaults/main.yml: { d: outer, e: outer }
    roles/outer/vars/main.yml: { v: outer }
    roles/outer/tasks/main.yml: [include_role: { name: inner }, import_role: { name: inner }]
    roles/inner/defaults/main.yml: { d: inner, v: inner }
    roles/inner/tasks/main.yml: [debug: { msg: "{{ [d, e, v, p, role_name, ansible_parent_role_names | default('-'), ansible_search_path] }}" }]
  playbook: [{ hosts: all, gather_facts: false, roles: [{ role: outer, p: 1 }] }]
- name: a role given by its path
  files: { elsewhere/r/tasks/main.yml: [debug: { msg: "{{ role_name }} {{ ansible_role_name }}" }], elsewhere/r/meta/main.yml: { dependencies: [sibling] }, elsewhere/sibling/tasks/main.yml: [debug: {}] }
  playbook: [{ hosts: all, gather_facts: false, roles: [elsewhere/r, "{{ playbook_dir }}/elsewhere/r"] }]
- name: roles in a collection
  files:
    collections/ansible_collections/acme/tools/roles/a/tasks/main.yml: [{ debug: { msg: "{{ role_name }} {{ ansible_role_name }} {{ ansible_collection_name }}" }, changed_when: true, notify: "acme.tools.a : h" }, include_role: { name: b }]
    collections/ansible_collections/acme/tools/roles/a/handlers/main.yml: [{ name: h, debug: {} }]
    collections/ansible_collections/acme/tools/roles/b/tasks/main.yml: [debug: { msg: b }]
  playbook:
    - { hosts: all, gather_facts: false, roles: [acme.tools.a] }
    - { hosts: all, gather_facts: false, collections: [acme.tools], roles: [b] }
- name: a missing role is refused
  playbook: [{ hosts: all, gather_facts: false, roles: [nope] }]
- name: a missing role that is included
  ignore: { reason: &folders it lists Ansible's default folders of roles, msg: *folders }
  tasks: [{ block: [include_role: { name: nope }], rescue: [debug: { msg: rescued }] }, debug: {}]
- name: a missing entry point that is included
  files: { roles/r/tasks/main.yml: [debug: {}] }
  tasks: [include_role: { name: r, tasks_from: nope }, debug: {}]
- name: roles that depend on each other are refused
  files: { roles/a/meta/main.yml: { dependencies: [b] }, roles/b/meta/main.yml: { dependencies: [a] } }
  playbook: [{ hosts: all, gather_facts: false, roles: [a] }]
- name: end_role leaves the role and skips its always
  files:
    roles/r/tasks/main.yml: [{ meta: end_role, when: false }, { block: [meta: end_role, debug: { msg: never }], always: [debug: { msg: always }] }, debug: { msg: never }]
  playbook: [{ hosts: all, gather_facts: false, roles: [r], tasks: [include_role: { name: r }, debug: { msg: after }] }]
- name: argument specs pass and fail
  files:
    roles/r/meta/argument_specs.yml:
      argument_specs:
        main: { short_description: Main, options: { port: { type: int, required: true }, kind: { choices: [a, b], default: a } } }
        other: { options: { flag: { type: bool, required: true } } }
    roles/r/tasks/main.yml: [debug: { msg: "{{ port | default('-') }} {{ kind is defined }}" }]
    roles/r/tasks/other.yml: [debug: {}]
  playbook:
    - hosts: all
      gather_facts: false
      roles: [{ role: r, port: "80" }]
      tasks:
        - include_role: { name: r, rolespec_validate: false }
        - { import_role: { name: r, tasks_from: other }, ignore_errors: true }
        - { include_role: { name: r }, vars: { port: many, kind: c } }
- name: a parameter that the argument spec lacks
  files: { roles/r/meta/main.yml: { argument_specs: { main: { options: { a: { type: str } } } } } }
  playbook: [{ hosts: all, gather_facts: false, roles: [{ role: r, b: 1 }] }]
