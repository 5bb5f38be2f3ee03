- name: a skipped task names its false condition
  tasks:
    - { debug: {}, when: [true, 1 == 2, nope], register: out }
    - { debug: {}, when: false }
    - { debug: {}, when: "{{ 1 == 2 }}" }
    - { debug: { var: out }, when: [] }
- name: conditions must be booleans
  vars: { text: "yes" }
  tasks:
    - { debug: {}, when: nope, ignore_errors: true }
    - { debug: {}, when: "1 +", ignore_errors: true }
    - { debug: {}, when: text | length, ignore_errors: true, no_log: true }
    - { debug: {}, when: text | bool }
- name: a skipped task is not templated
  tasks: [{ debug: { msg: "{{ nope }}" }, become: "{{ nope }}", when: false }, { debug: {}, delegate_to: "{{ nope }}", when: false }]
- name: changed_when and failed_when see the result
  tasks:
    - { debug: { msg: a }, register: out, changed_when: [out.msg == 'a', true], failed_when: out is not changed }
    - { fail: {}, failed_when: false }
    - { debug: {}, failed_when: [true, false] }
    - { debug: {}, failed_when: true, changed_when: true, ignore_errors: true }
- name: a faulty changed_when or failed_when fails the task
  tasks:
    - { debug: {}, changed_when: nope, ignore_errors: true }
    - { debug: {}, failed_when: nope, ignore_errors: true }
- name: failed_when cannot excuse a fault of templating or arguments
  tasks:
    - { debug: { msg: "{{ nope }}" }, failed_when: false, ignore_errors: true }
    - { debug: { msg: a, var: b }, failed_when: false, ignore_errors: true }
    - { set_fact: {}, failed_when: false, ignore_errors: true }
    - { include_vars: nope.yml, failed_when: false, ignore_errors: true }
- name: until counts its attempts
  tasks:
    - { debug: {}, register: out, until: out.attempts == 3, delay: 0 }
    - { debug: {}, until: false, retries: 2, delay: 0, ignore_errors: true }
    - { debug: {}, until: false, delay: 0, ignore_errors: true }
    - { debug: {}, register: out, until: out.attempts == 3, retries: 2, delay: 0, ignore_errors: true }
    - { debug: {}, until: false, retries: 0, ignore_errors: true }
- name: retries alone waits for success
  tasks:
    - { debug: {}, register: out, failed_when: out.attempts < 2, retries: "{{ 2 + 1 }}", delay: "0" }
    - { fail: {}, retries: 1, delay: 0, ignore_errors: true }
    - { fail: {}, until: true, ignore_errors: true }
    - { debug: {}, until: nope, ignore_errors: true }
- name: until inside a loop
  tasks: [{ debug: {}, loop: [1, 2], register: out, until: out.attempts == item, delay: 0 }]
- name: keywords are templated and converted
  tasks:
    - { fail: {}, ignore_errors: "{{ 'yes' }}" }
    - { debug: {}, become: "{{ nope }}", ignore_errors: true }
    - { debug: {}, check_mode: "{{ 'perhaps' }}", ignore_errors: true }
    - { debug: {}, retries: "{{ 'few' }}", ignore_errors: true }
    - { debug: {}, environment: "{{ nope }}", ignore_errors: true }
    - { debug: {}, notify: "{{ nope }}", ignore_errors: true }
- name: an omitted keyword gives way to the inherited one
  tasks: [{ ignore_errors: true, block: [{ fail: {}, ignore_errors: "{{ omit }}" }] }, debug: { msg: after }]
- name: no_log hides results but not variables
  tasks:
    - { debug: { msg: secret }, no_log: true, register: out, changed_when: true }
    - { debug: { msg: "{{ item }}" }, loop: [a, b], no_log: "{{ item == 'a' }}" }
    - { debug: {}, no_log: true, when: false }
    - { no_log: true, block: [{ fail: { msg: secret }, ignore_errors: true }] }
    - debug: { var: out.msg }
- name: check mode shows in its variable
  runs: [check, apply]
  tasks: [debug: { var: ansible_check_mode }, { debug: { var: ansible_check_mode }, check_mode: true }]
- name: a templated register is refused
  tasks: [{ debug: {}, register: "{{ name }}" }]
