- name: an import hands its keywords to each task
  files: { a.yml: [set_fact: { go: false }, debug: { msg: skipped }], b.yml: [fail: { msg: "{{ v }}" }] }
  tasks:
    - { import_tasks: a.yml, when: go | default(true) }
    - { import_tasks: { file: b.yml }, ignore_errors: true, vars: { v: 1 } }
- name: an include keeps its keywords to itself
  files: { a.yml: [set_fact: { go: false }, debug: { msg: runs }, fail: {}] }
  tasks:
    - { include_tasks: a.yml, when: false }
    - { include_tasks: { file: a.yml }, when: go | default(true), ignore_errors: true, register: out }
- name: apply hands keywords to included tasks
  files: { a.yml: [fail: { msg: "{{ v }}" }] }
  tasks: [include_tasks: { file: a.yml, apply: { ignore_errors: true, vars: { v: applied } } }]
- name: apply may use the loop's item
  files: { a.yml: [fail: {}] }
  tasks: [{ include_tasks: { file: a.yml, apply: { ignore_errors: "{{ item }}" } }, loop: [true, false] }]
- name: a block around an include reaches its tasks
  files: { a.yml: [fail: {}, set_fact: { go: false }, debug: {}] }
  tasks: [{ block: [include_tasks: a.yml], ignore_errors: true, when: go | default(true) }]
- name: include vars outrank set_fact and import vars do not
  files: { a.yml: [set_fact: { v: fact }, debug: { var: v }, { debug: { var: v }, vars: { v: task } }] }
  tasks: [{ include_tasks: a.yml, vars: { v: include } }, { import_tasks: a.yml, vars: { v: import } }]
- name: an include takes a templated name
  files: { Debian.yml: [debug: { msg: found }], empty.yml: "" }
  vars: { family: Debian }
  tasks:
    - include_tasks: "{{ family }}.yml"
    - import_tasks: "{{ family }}.yml"
    - include_tasks: empty.yml
    - import_tasks: empty.yml
    - { include_tasks: "{{ nope }}.yml", ignore_errors: true }
- name: an import cannot use a fact
  files: { a.yml: [debug: {}] }
  tasks: [set_fact: { name_of: a }, import_tasks: "{{ name_of }}.yml"]
- name: a missing import is refused
  tasks: [debug: {}, import_tasks: nope.yml]
- name: a missing include fails its host despite ignore_errors
  tasks: [{ include_tasks: nope.yml, ignore_errors: true }, debug: {}]
- name: a missing include among the items of a loop
  files: { a.yml: [debug: {}] }
  tasks: [{ include_tasks: "{{ item }}.yml", loop: [a, nope] }, debug: {}]
- name: a wrong file that is included stops the run
  files: { a.yml: [{ debug: {}, wen: true }] }
  tasks: [debug: {}, { block: [include_tasks: a.yml], rescue: [debug: {}] }]
- name: nested includes are found beside their parents
  files:
    sub/a.yml: [include_tasks: b.yml, import_tasks: deep/c.yml, include_tasks: top.yml]
    sub/b.yml: [debug: { msg: sub }]
    b.yml: [debug: { msg: top }]
    sub/deep/c.yml: [include_tasks: b.yml, debug: { var: ansible_search_path }]
    top.yml: [debug: { msg: top }]
  tasks: [include_tasks: sub/a.yml]
- name: files of one name in a role's folders
  files:
    roles/r/tasks/main.yml: [include_tasks: sub/a.yml, import_tasks: sub/a.yml]
    roles/r/tasks/sub/a.yml: [include_tasks: b.yml, import_tasks: b.yml, include_tasks: c.yml, import_tasks: tasks/b.yml]
    roles/r/tasks/b.yml: [debug: { msg: tasks }]
    roles/r/tasks/sub/b.yml: [debug: { msg: sub }]
    roles/r/tasks/sub/c.yml: [debug: { msg: only sub }]
  tasks: [import_role: { name: r }]
- name: a file includes itself until a condition ends it
  files: { again.yml: [set_fact: { n: "{{ n | default(0) + 1 }}" }, { include_tasks: again.yml, when: n < 3 }] }
  tasks: [include_tasks: again.yml]
- name: an include refuses become
  files: { a.yml: [debug: {}] }
  tasks: [{ include_tasks: a.yml, become: true }]
- name: an import refuses a loop
  files: { a.yml: [debug: {}] }
  tasks: [{ import_tasks: a.yml, loop: [1] }]
- name: an imported playbook takes vars, tags and a condition
  files:
    plays/other.yml: [{ hosts: all, gather_facts: false, vars: { v: own, w: own }, tasks: [debug: { msg: "{{ v }} {{ w }} {{ playbook_dir | basename }}" }] }]
  playbook:
    - { import_playbook: plays/other.yml, vars: { v: imported } }
    - { ansible.builtin.import_playbook: plays/other.yml, when: false }
    - { import_playbook: plays/other.yml, tags: never }
- name: an imported playbook runs local commands in its own folder
  files:
    plays/marker: inner
    plays/other.yml: [{ hosts: localhost, gather_facts: false, tasks: [command: cat marker] }]
  playbook: [import_playbook: plays/other.yml]
