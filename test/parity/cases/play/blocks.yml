- name: a rescue takes over and the play goes on
  tasks:
    - name: Guarded
      block:
        - debug: { msg: before }
        - { name: Breaks, fail: { msg: broken } }
        - debug: { msg: never }
      rescue:
        - debug: { msg: "{{ ansible_failed_task.name }} {{ ansible_failed_task.action }} {{ ansible_failed_task.args }}" }
        - debug: { var: ansible_failed_result }
      always:
        - debug: { msg: always }
    - debug: { msg: "{{ ansible_failed_task.name }} {{ ansible_play_hosts }}" }
- name: no failure means no rescue
  tasks:
    - { block: [debug: { msg: a }], rescue: [debug: { msg: b }], always: [debug: { msg: c }] }
- name: always runs after a failure that nothing rescues
  tasks:
    - block: [fail: {}]
      always: [debug: { msg: "{{ ansible_play_hosts }} {{ ansible_failed_task is defined }}" }]
    - debug: { msg: never }
- name: a failure inside rescue fails the host after always
  tasks:
    - { block: [fail: { msg: a }], rescue: [fail: { msg: b }, debug: { msg: never }], always: [debug: { msg: c }] }
    - debug: { msg: never }
- name: a failure inside always ends it
  tasks:
    - { block: [debug: { msg: a }], rescue: [debug: { msg: never }], always: [fail: { msg: b }, debug: { msg: never }] }
    - debug: { msg: never }
- name: an outer rescue takes a failure of an inner rescue
  tasks:
    - block:
        - { block: [fail: { msg: a }], rescue: [fail: { msg: b }], always: [debug: { msg: inner }] }
        - debug: { msg: never }
      rescue: [debug: { msg: "{{ ansible_failed_result.msg }}" }]
      always: [debug: { msg: outer }]
- name: an outer rescue takes a failure of an inner always
  tasks:
    - block: [{ block: [fail: { msg: a }], always: [fail: { msg: b }, debug: { msg: never }] }]
      rescue: [debug: { msg: "{{ ansible_failed_result.msg }}" }]
    - debug: { msg: after }
- name: a block inside always rescues its own failure while the host stays failed
  tasks:
    - block: [fail: { msg: a }]
      always:
        - { block: [fail: { msg: b }], rescue: [debug: { msg: c }] }
        - debug: { msg: d }
    - debug: { msg: never }
- name: a block inside rescue rescues again
  tasks:
    - block: [fail: { msg: a }]
      rescue: [{ block: [fail: { msg: b }], rescue: [debug: { msg: "{{ ansible_failed_result.msg }}" }] }]
    - debug: { msg: after }
- name: an ignored failure reaches no rescue
  tasks:
    - block: [{ fail: {}, changed_when: true }, { fail: {}, ignore_errors: false }]
      ignore_errors: true
      rescue: [debug: { msg: rescued }]
- name: when of a block is judged again for each task
  vars: { go: true }
  tasks:
    - when: go
      block: [set_fact: { go: false }, debug: { msg: skipped }]
      always: [debug: { msg: skipped too }]
- name: vars of blocks nest and end with them
  vars: { a: play, b: play, c: play }
  tasks:
    - vars: { a: outer, b: outer }
      block:
        - { vars: { b: inner }, block: [debug: { msg: "{{ a }} {{ b }} {{ c }}" }, { debug: { var: b }, vars: { b: task } }] }
    - debug: { msg: "{{ a }} {{ b }}" }
- name: an undefined variable is rescued
  tasks:
    - { block: [debug: { msg: "{{ nope }}" }], rescue: [debug: { msg: "{{ ansible_failed_result.failed }}" }] }
    - { block: [{ debug: {}, when: nope }], rescue: [debug: { msg: again }] }
- name: a failed loop gives its results to the rescue
  tasks:
    - block: [{ fail: { msg: "{{ item }}" }, loop: [1, 2], when: item == 2 }]
      rescue: [debug: { msg: "{{ ansible_failed_result.results | map(attribute='item') }}" }]
- name: an empty rescue rescues nothing
  tasks:
    - { block: [fail: {}], rescue: [] }
    - debug: { msg: never }
- name: a rescue whose tasks are all skipped still rescues
  tasks:
    - { block: [fail: {}], rescue: [{ debug: {}, when: false }] }
    - debug: { msg: after }
- name: a failure in an included file is rescued outside it
  files: { inner.yml: [{ block: [fail: { msg: deep }], always: [debug: { msg: inner }] }, debug: { msg: never }] }
  tasks:
    - { block: [include_tasks: inner.yml, debug: { msg: never }], rescue: [debug: { var: ansible_failed_result.msg }] }
- name: a missing included file fails inside a block
  tasks:
    - { block: [include_tasks: nope.yml], rescue: [debug: { msg: "{{ ansible_failed_result is defined }}" }], always: [debug: {}] }
    - debug: { msg: after }
- name: a rescue without a block is refused
  tasks: [rescue: [debug: {}]]
- name: a block cannot loop
  tasks: [{ block: [debug: {}], loop: [1] }]
