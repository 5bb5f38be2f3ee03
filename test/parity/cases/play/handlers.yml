- name: handlers run once, in the order of their definition
  tasks:
    - { debug: {}, changed_when: true, notify: [second, first] }
    - { debug: {}, changed_when: true, notify: first }
    - { debug: {}, notify: third }
  handlers: [{ name: first, debug: { msg: 1 } }, { name: second, debug: { msg: 2 } }, { name: third, debug: { msg: 3 } }]
- name: listeners and a name answer to one topic
  tasks: [{ debug: {}, changed_when: true, notify: topic }]
  handlers:
    - { name: a, debug: { msg: a }, listen: topic }
    - { debug: { msg: nameless }, listen: [other, topic] }
    - { name: topic, debug: { msg: named } }
    - { name: a, debug: { msg: same name }, listen: topic }
- name: of two handlers with one name only one runs
  tasks: [{ debug: {}, changed_when: true, notify: h }]
  handlers: [{ name: h, debug: { msg: first } }, { name: h, debug: { msg: second } }]
- name: a handler of the play replaces a role's
  files:
    roles/r/tasks/main.yml: [{ debug: {}, changed_when: true, notify: h }, meta: flush_handlers, { debug: {}, changed_when: true, notify: "r : h" }]
    roles/r/handlers/main.yml: [{ name: h, debug: { msg: role } }]
  playbook: [{ hosts: all, gather_facts: false, roles: [r], handlers: [{ name: h, debug: { msg: play } }] }]
- name: an unknown handler stops the run
  tasks:
    - { block: [{ debug: {}, changed_when: true, notify: nope }], rescue: [debug: { msg: never }] }
- name: an unknown handler is harmless when nothing changed
  tasks: [{ debug: {}, notify: nope }]
- name: handlers belong to their play
  playbook:
    - { hosts: all, gather_facts: false, handlers: [{ name: h, debug: {} }], tasks: [debug: {}] }
    - { hosts: all, gather_facts: false, tasks: [{ debug: {}, changed_when: true, notify: h }] }
- name: handlers run after each section
  playbook:
    - hosts: all
      gather_facts: false
      pre_tasks: [{ debug: { msg: pre }, changed_when: true, notify: h }]
      tasks: [{ debug: { msg: main }, changed_when: true, notify: h }]
      post_tasks: [{ debug: { msg: post }, changed_when: true, notify: h }]
      handlers: [{ name: h, debug: { msg: handler } }]
- name: a handler notifies later and earlier ones
  tasks: [{ debug: {}, changed_when: true, notify: b }]
  handlers:
    - { name: a, debug: { msg: a } }
    - { name: b, debug: { msg: b }, changed_when: true, notify: [c, a] }
    - { name: c, debug: { msg: c } }
- name: a handler notifies itself
  tasks: [{ debug: {}, changed_when: true, notify: a }]
  handlers: [{ name: a, debug: { msg: a }, changed_when: true, notify: a }]
- name: a failed host runs no handlers
  tasks: [{ debug: {}, changed_when: true, notify: h }, fail: {}]
  handlers: [{ name: h, debug: {} }]
- name: force_handlers runs them on a failed host
  playbook:
    - hosts: all
      gather_facts: false
      force_handlers: true
      tasks: [{ debug: {}, changed_when: true, notify: [a, b, c] }, fail: {}, debug: { msg: never }]
      post_tasks: [debug: { msg: post }]
      handlers: [{ name: a, debug: {} }, { name: b, fail: {} }, { name: c, debug: {} }]
- name: force_handlers after a failed handler
  playbook:
    - hosts: all
      gather_facts: false
      force_handlers: true
      pre_tasks: [{ debug: {}, changed_when: true, notify: [a, b] }]
      tasks: [debug: { msg: main }]
      handlers: [{ name: a, fail: {} }, { name: b, debug: {} }]
- name: flush_handlers inside rescue
  tasks:
    - block: [{ debug: {}, changed_when: true, notify: h }, fail: {}]
      rescue: [meta: flush_handlers, debug: { msg: after }]
  handlers: [{ name: h, debug: { msg: handler } }]
- name: a handler that fails in a flush is rescued
  tasks:
    - block: [{ debug: {}, changed_when: true, notify: [a, b] }, meta: flush_handlers, debug: { msg: never }]
      rescue: [debug: { var: ansible_failed_task.name }]
  handlers: [{ name: a, fail: {} }, { name: b, debug: {} }]
- name: flush_handlers under a false condition
  tasks:
    - { debug: {}, changed_when: true, notify: h }
    - { meta: flush_handlers, when: false }
    - debug: { msg: between }
  handlers: [{ name: h, debug: {} }]
- name: a failed or ignored task notifies nothing
  tasks: [{ fail: {}, changed_when: true, ignore_errors: true, notify: h }]
  handlers: [{ name: h, debug: {} }]
- name: a loop notifies by item
  tasks: [{ debug: {}, loop: [a, b, c], when: item != 'c', changed_when: item == 'a', notify: "on {{ item }}" }]
  handlers: [{ name: on a, debug: {} }, { name: on b, debug: {} }, { name: on c, debug: {} }]
- name: a block notifies for its tasks
  tasks: [{ notify: a, block: [{ debug: {}, changed_when: true }, { debug: {}, changed_when: true, notify: b }] }]
  handlers: [{ name: a, debug: {} }, { name: b, debug: {} }]
- name: handler names are templated
  vars: { service: web }
  tasks: [{ debug: {}, changed_when: true, notify: [restart web, topic] }]
  handlers: [{ name: "restart {{ service }}", debug: {} }, { name: "{{ nope }}", debug: {} }, { name: x, debug: {}, listen: topic }]
- name: a handler includes tasks
  files: { more.yml: [{ debug: { msg: one }, changed_when: true, notify: last }, { block: [fail: {}], rescue: [debug: { msg: two }] }] }
  tasks: [{ debug: {}, changed_when: true, notify: h }]
  handlers: [{ name: h, include_tasks: more.yml }, { name: last, debug: {} }]
- name: imported handlers go by their own names
  files: { more.yml: [{ name: a, debug: { msg: "{{ v }}" } }, { name: b, debug: {} }] }
  tasks: [{ debug: {}, changed_when: true, notify: [a, c] }]
  handlers: [{ name: group, import_tasks: more.yml, vars: { v: 1 } }, { block: [{ name: c, debug: {} }], when: false }]
- name: a named import of handlers cannot be notified
  files: { more.yml: [{ name: a, debug: {} }] }
  tasks: [{ debug: {}, changed_when: true, notify: group }]
  handlers: [{ name: group, import_tasks: more.yml }]
- name: listen on an import of handlers
  files: { more.yml: [{ name: a, debug: {} }] }
  tasks: [{ debug: {}, changed_when: true, notify: topic }]
  handlers: [{ import_tasks: more.yml, listen: topic }]
- name: handlers loop, register and skip
  tasks: [{ debug: {}, changed_when: true, notify: [a, b, c] }]
  handlers:
    - { name: a, debug: { msg: "{{ item }}" }, loop: [1, 2], register: out }
    - { name: b, debug: { msg: "{{ out.results | length }}" } }
    - { name: c, debug: {}, when: false }
- name: an included role brings its handlers
  files:
    roles/r/tasks/main.yml: [{ debug: {}, changed_when: true, notify: h }]
    roles/r/handlers/main.yml: [{ name: h, debug: { msg: "{{ v }} {{ role_name }}" } }]
  tasks: [{ include_role: { name: r }, vars: { v: "{{ item }}" }, loop: [1, 2] }, { debug: {}, changed_when: true, notify: own }]
  handlers: [{ name: own, debug: {} }]
- name: a topic takes the prefix of a role
  files:
    roles/a/handlers/main.yml: [{ debug: { msg: a }, listen: topic }]
    roles/b/handlers/main.yml: [{ debug: { msg: b }, listen: topic }]
  playbook: [{ hosts: all, gather_facts: false, roles: [a, b], tasks: [{ debug: {}, changed_when: true, notify: "a : topic" }] }]
- name: a block inside a block of handlers is refused
  tasks: [debug: {}]
  handlers: [block: [block: [debug: {}]]]
- name: flush_handlers as a handler is refused when it is reached
  tasks: [{ debug: {}, changed_when: true, notify: h }]
  handlers: [{ name: h, meta: flush_handlers }]
