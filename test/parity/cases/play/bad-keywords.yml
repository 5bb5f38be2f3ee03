# Keywords that are empty or of the wrong type. Where Ansible refuses the playbook, each needs a case of its own.
- { name: empty tags on a task, tasks: [{ ping: , tags: }] }
- { name: empty tags on a block, tasks: [{ block: [ping: ], tags: }] }
- { name: empty tags on a play, playbook: [{ hosts: all, gather_facts: false, tags: , tasks: [ping: ] }] }
- name: empty tags on a role
  files: &role { roles/r/tasks/main.yml: [ping: ] }
  playbook: [{ hosts: all, gather_facts: false, roles: [{ role: r, tags: }] }]
- { name: an empty block, tasks: [{ block: }] }
- { name: an empty rescue, tasks: [{ block: [ping: ], rescue: }] }
- { name: an empty always, tasks: [{ block: [ping: ], always: }] }
- { name: an empty loop_control, tasks: [{ ping: , loop: [1], loop_control: }] }
- { name: an empty throttle, tasks: [{ ping: , throttle: }] }
- { name: an empty apply, files: *role, tasks: [include_role: { name: r, apply: }] }
- { name: an empty tasks_from, files: *role, tasks: [include_role: { name: r, tasks_from: }] }
- { name: an empty file to include, tasks: [include_tasks: { file: "" }] }
- { name: a lone dash in a block, tasks: [{ block: [null, ping: ] }] }
- { name: a mapping for a name, tasks: [{ name: { Install: it }, ping: }] }
- { name: a list for a label, tasks: [{ ping: , loop: [1], loop_control: { label: [a] } }] }
- { name: a list for a user to become, tasks: [{ ping: , become_user: [a] }] }
- { name: a number to listen for, handlers: [{ ping: , listen: 5 }], tasks: [ping: ] }
- { name: a mapping for collections, tasks: [{ ping: , collections: { a: 1 } }] }
- { name: a mapping for vars_files, playbook: [{ hosts: all, gather_facts: false, vars_files: { a: 1 } }] }
- { name: defaults for a misspelt module, tasks: [{ ping: , module_defaults: { aptt: {} } }] }
- name: empty keywords that count as absent
  files: { more.yml: [null, ping: ] }
  tasks:
    - null
    - { name: , ping: , when: , vars: , notify: , become: , environment: , register: , retries: , until: }
    - { ping: , when: [null, true] }
    - { block: [ping: ], rescue: [], always: [], tags: [] }
    - import_tasks: more.yml
    - include_tasks: more.yml
- name: keywords that fail only the task
  vars: { nothing: }
  tasks:
    - ignore_errors: true
      block:
        - { ping: , changed_when: , when: false }
        - { ping: , changed_when: }
        - { ping: , failed_when: }
        - { ping: , delay: }
        - { ping: , async: }
        - { ping: , when: 5 }
        - { ping: , when: { a: b } }
        - { ping: , when: nothing | string }
        - { ping: , args: "{{ nothing }}" }
        - { ping: , module_defaults: { ping: } }
        - { ping: , loop: [1], loop_control: { loop_var: } }
        - { ping: , loop: [1], loop_control: { loop_var: my-item } }
        - assert: { that: }
        - group_by: { key: a, parents: }
- { name: an empty group name, tasks: [{ group_by: { key: "" }, ignore_errors: true }] }
- { name: an empty parent group name, tasks: [{ group_by: { key: a, parents: "" }, ignore_errors: true }] }
- { name: an empty host name, tasks: [{ add_host: { name: "" }, ignore_errors: true }] }
