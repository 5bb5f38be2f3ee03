- name: all but never by default
  playbook: &tagged
    - hosts: all
      gather_facts: false
      tasks:
        - { name: none, debug: {} }
        - { name: a, debug: {}, tags: a }
        - { name: a and b, debug: {}, tags: "a, b" }
        - { name: always, debug: {}, tags: [always, c] }
        - { name: never, debug: {}, tags: [never, b] }
        - { tags: [b], block: [{ name: in block, debug: {} }] }
        - { name: templated, debug: {}, tags: ["{{ 'b' }}", 1] }
- { name: one tag, options: { tags: [b] }, playbook: *tagged }
- { name: a tag and a skipped tag, options: { tags: [a], skip_tags: [b, c] }, playbook: *tagged }
- { name: tagged, options: { tags: [tagged] }, playbook: *tagged }
- { name: untagged, options: { tags: [untagged], skip_tags: [always] }, playbook: *tagged }
- { name: skipping all, options: { skip_tags: [all] }, playbook: *tagged }
- { name: skipping tagged, options: { skip_tags: [tagged] }, playbook: *tagged }
- name: tags pass through imports and apply, and not through includes
  options: { tags: [a] }
  files: { t.yml: [debug: { msg: plain }, { debug: { msg: tagged }, tags: a }], roles/r/tasks/main.yml: [debug: { msg: role }] }
  tasks:
    - { import_tasks: t.yml, tags: a }
    - { include_tasks: t.yml, tags: a }
    - include_tasks: t.yml
    - { include_tasks: { file: t.yml, apply: { tags: a } }, tags: always }
    - { include_role: { name: r }, tags: a }
    - { import_role: { name: r }, tags: a }
- name: tags of a role reach its dependencies and includes, and handlers need none
  options: { tags: [a] }
  files:
    roles/r/meta/main.yml: { dependencies: [base] }
    roles/r/tasks/main.yml: [include_tasks: more.yml]
    roles/r/tasks/more.yml: [{ debug: {}, changed_when: true, notify: h }]
    roles/base/tasks/main.yml: [debug: { msg: base }]
  playbook: [{ hosts: all, gather_facts: false, roles: [base, { role: r, tags: a }], handlers: [{ name: h, debug: {}, tags: never }] }]
- name: a rescue that the tags leave out rescues nothing
  options: { tags: [a] }
  tasks: [{ block: [{ fail: {}, tags: a }], rescue: [debug: {}] }, { debug: {}, tags: a }]
- name: facts are not gathered for a play whose tags are not asked for
  options: { tags: [a] }
  playbook: [{ hosts: all, tags: b, tasks: [{ debug: { var: ansible_facts }, tags: a }] }]
