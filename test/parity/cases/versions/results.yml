# How a task's result is put together, where the versions of ansible-core differ.

- name: register takes a mapping of names to expressions
  vars: { outer: 5 }
  tasks:
    - debug: { msg: "a b" }
      register:
        count: words | length + outer
        words: _task.result.msg.split()
        whole: _task.result
    - debug: { msg: "{{ [count, words, whole] }}" }
    - debug: { msg: "{{ item }}" }
      loop: [1, 2]
      register:
        last: _task.result.msg
        all: _task.loop_result.results | map(attribute='msg')
        either: _task.polymorphic_result
    - debug: { msg: "{{ [last, all, either] }}" }

- name: conditions see the result as _task
  tasks:
    - debug: { msg: hello }
      changed_when: _task.result.msg == 'hello'
      ignore_errors: true
    - debug: { msg: hello }
      failed_when: _task.result.msg == 'hello'
      ignore_errors: true
    - debug: { msg: "{{ _task is defined }}" }
    - debug: { msg: "{{ item }}" }
      loop: [1, 2, 3]
      loop_control: { break_when: _task.result.msg == 2 }
      ignore_errors: true

- name: what register holds of plain, skipped and failed tasks
  tasks:
    - { debug: { msg: a }, register: plain }
    - { debug: { msg: a }, when: false, register: skipped }
    - { fail: { msg: a }, ignore_errors: true, register: failed }
    - { debug: { msg: "{{ nope }}" }, ignore_errors: true, register: broken }
    - { fail: { msg: a }, failed_when: false, changed_when: true, register: forgiven }
    - { debug: { msg: a }, failed_when: true, changed_when: false, ignore_errors: true, register: judged }
    - { set_fact: { a: 1 }, register: fact }
    - { debug: { msg: a }, until: false, retries: 1, delay: 0, ignore_errors: true, register: retried }
    - { debug: { msg: a }, no_log: true, register: hidden }
    - { debug: { msg: a, verbosity: 3 }, register: quiet }
    - { command: "true", check_mode: true, register: checked }
    - { debug: { msg: a }, loop: [], register: empty }
    - { debug: { msg: a }, loop: [1, 2], when: item == 1, register: some }
    - { debug: { msg: a }, loop: [1], when: false, register: none_ran }
    - { fail: { msg: a }, loop: [1, 2], when: item == 1, ignore_errors: true, register: some_failed }
    - { debug: { msg: a }, loop: "{{ nope }}", ignore_errors: true, register: no_list }
    - { debug: { msg: a }, loop: "{{ 1 }}", ignore_errors: true, register: not_a_list }
    - { debug: { msg: a }, loop: "{{ nope }}", when: false, register: no_list_skipped }
    - debug:
        msg: "{{ [plain, skipped, failed, broken, forgiven, judged, fact, retried, hidden, quiet, checked] }}"
    - debug:
        msg: "{{ [empty, some, none_ran, some_failed, no_list, not_a_list, no_list_skipped] }}"

- name: a condition that cannot be evaluated
  playbook:
    - hosts: all
      gather_facts: false
      ignore_errors: true
      tasks:
        - { debug: { msg: a }, when: nope, register: a }
        - { debug: { msg: a }, changed_when: nope, register: b }
        - { debug: { msg: a }, failed_when: nope, register: c }
        - { debug: { msg: a }, until: nope, retries: 1, delay: 0, register: d }
        - { fail: { msg: a }, changed_when: nope, failed_when: false, register: e }
        - { fail: { msg: a }, failed_when: "'text'", register: f }
        - { debug: { msg: a }, loop: [1, 2], when: nope, register: g }
        - { debug: { msg: a }, loop: [1, 2], changed_when: nope, register: h }
        - { debug: { msg: a }, loop: [1, 2], loop_control: { break_when: nope }, register: i }
        - { fail: { msg: a }, loop: [1, 2], loop_control: { break_when: nope }, register: j }
        - { debug: { msg: a }, loop: [1, 2, 3], loop_control: { break_when: item == 2 }, register: k }
        - { debug: { msg: a }, loop: [1, 2], when: item == 2, loop_control: { break_when: false }, register: l }
        - debug: { msg: "{{ [a, b, c, d, e, f, g, h, i, j, k, l] }}" }

- name: ignore_errors that differs between the items of a loop
  tasks:
    - block:
        - { fail: , loop: [1, 2], ignore_errors: "{{ item == 1 }}" }
        - debug: { msg: went on }
      rescue: [{ debug: { msg: rescued } }]
    - block:
        - { fail: , loop: [1, 2], ignore_errors: "{{ item == 2 }}" }
        - debug: { msg: went on }
      rescue: [{ debug: { msg: rescued } }]
    - block:
        - { debug: , loop: [1, 2], failed_when: item == 2, ignore_errors: "{{ item == 1 }}" }
        - debug: { msg: went on }
      rescue: [{ debug: { msg: rescued } }]
    - block:
        - { fail: , ignore_errors: "{{ 'maybe' }}" }
        - debug: { msg: went on }
      rescue: [{ debug: { msg: rescued } }]

- name: ansible_version names the version
  tasks:
    - debug: { msg: "{{ ansible_version.major }}.{{ ansible_version.minor }} {{ ansible_version | list | sort }}" }

- name: the message of a failure that has none of its own
  playbook:
    - hosts: all
      gather_facts: false
      ignore_errors: true
      tasks:
        - { set_fact: { a: 1 }, changed_when: nope }
        - { set_fact: { a: 1 }, failed_when: nope }
        - { set_fact: { a: 1 }, until: nope, retries: 1, delay: 0 }
        - { set_fact: { a: 1 }, until: false, retries: 1, delay: 0 }
        - { set_fact: { a: 1 }, loop: [1], loop_control: { break_when: nope } }
        - { set_fact: { a: 1 }, loop: [null], loop_control: { loop_var: other } }
        - { command: "false", failed_when: nope }
        - { command: "false", failed_when: true }
        - { raw: "false" }
        - { assert: { that: nope } }

- name: a mapping under register on tasks that are skipped, fail or retry
  tasks:
    - { debug: , when: false, register: { a: _task.result.skipped } }
    - { fail: , ignore_errors: true, register: { b: _task.result.msg } }
    - { debug: , register: { c: _task.result.attempts }, until: c == 2, delay: 0 }
    - { debug: , loop: [1, 2], when: item == 1 or d == 1, register: { d: _task.result.item } }
    - { set_fact: { e: 1 }, register: { f: e + 1 } }
    - debug: { msg: "{{ [a, b, c, d, f] }}" }
