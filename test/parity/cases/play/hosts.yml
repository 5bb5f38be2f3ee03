- name: patterns choose hosts
  hosts: &three { one: { groups: [web] }, two: { groups: [web, db] }, three: { groups: [db] } }
  playbook:
    - { hosts: "web:&db", gather_facts: false, tasks: &who [{ debug: { var: ansible_play_hosts }, run_once: true }] }
    - { hosts: "all:!two", gather_facts: false, tasks: *who }
    - { hosts: [three, "web[0]"], gather_facts: false, tasks: *who }
    - { hosts: "t*", order: sorted, gather_facts: false, tasks: *who }
    - { hosts: "{{ 'db' }}", order: reverse_inventory, gather_facts: false, tasks: *who }
    - { hosts: nobody, gather_facts: false, tasks: *who }
    - { hosts: localhost, gather_facts: false, tasks: [debug: { msg: "{{ ansible_connection }} {{ group_names }} {{ groups.all }}" }] }
- name: a failed host drops out of later plays
  hosts: *three
  playbook:
    - { hosts: all, gather_facts: false, tasks: [{ fail: {}, when: inventory_hostname == 'two' }, debug: { msg: "{{ ansible_play_hosts }} {{ ansible_play_hosts_all }}" }] }
    - { hosts: db, gather_facts: false, tasks: [debug: { msg: "{{ ansible_play_hosts }} {{ ansible_play_batch }} {{ ansible_play_hosts_all }}" }] }
- name: the playbook stops when all hosts of a play fail
  hosts: *three
  playbook: [{ hosts: web, gather_facts: false, tasks: [fail: {}] }, { hosts: three, gather_facts: false, tasks: [debug: {}] }]
- name: the playbook goes on when the hosts of a play fail in different plays
  hosts: *three
  playbook:
    - { hosts: web, gather_facts: false, tasks: [{ fail: {}, when: inventory_hostname == 'one' }] }
    - { hosts: web, gather_facts: false, tasks: [fail: {}] }
    - { hosts: all, gather_facts: false, tasks: [debug: {}] }
- name: hosts take different ways through a block
  hosts: *three
  tasks:
    - block: [{ fail: {}, when: inventory_hostname != 'one' }, set_fact: { reached: true }]
      rescue: [{ fail: {}, when: inventory_hostname == 'three' }, debug: { var: hostvars.one.reached }]
      always: [debug: { var: ansible_play_hosts }]
    - debug: {}
- name: serial as a number
  hosts: *three
  playbook:
    - hosts: all
      gather_facts: false
      serial: 2
      tasks: [{ debug: { msg: "{{ ansible_play_batch }} {{ ansible_play_hosts }}" }, run_once: true, changed_when: true, notify: h }]
      handlers: [{ name: h, debug: {} }]
- name: serial as a percentage and a list
  hosts: *three
  playbook:
    - { hosts: all, gather_facts: false, serial: 10%, tasks: &batch [debug: { var: ansible_play_batch }] }
    - { hosts: all, gather_facts: false, serial: [1, 70%], tasks: *batch }
- name: a failed batch stops the rest
  hosts: *three
  playbook: [{ hosts: all, gather_facts: false, serial: 1, tasks: [{ fail: {}, when: inventory_hostname == 'two' }] }]
- name: run_once shares its result and facts
  hosts: *three
  tasks:
    - { set_fact: { first: "{{ inventory_hostname }}" }, run_once: true, register: out }
    - { debug: {}, run_once: true, when: inventory_hostname == 'two', register: skipped_one }
    - debug: { msg: "{{ first }} {{ out.changed }} {{ skipped_one is skipped }}" }
- name: a failure under run_once fails every host
  hosts: *three
  tasks: [{ block: [{ fail: {}, run_once: true }], always: [debug: {}] }, debug: { msg: never }]
- name: a failure under run_once is rescued on every host
  hosts: *three
  tasks: [{ block: [{ fail: {}, run_once: true }], rescue: [debug: { msg: "{{ ansible_failed_task is defined }} {{ ansible_play_hosts }}" }] }, debug: {}]
- name: any_errors_fatal stops every host
  hosts: *three
  playbook:
    - hosts: web
      gather_facts: false
      any_errors_fatal: true
      tasks: [{ fail: {}, ignore_errors: true }, { block: [{ fail: {}, when: inventory_hostname == 'two' }], always: [debug: {}] }, debug: { msg: never }]
    - { hosts: all, gather_facts: false, tasks: [debug: {}] }
- name: any_errors_fatal sends every host to the rescue
  hosts: *three
  playbook:
    - hosts: web
      gather_facts: false
      tasks: [{ any_errors_fatal: true, block: [{ fail: {}, when: inventory_hostname == 'two' }, debug: { msg: never }], rescue: [debug: { var: ansible_play_hosts }] }, debug: {}]
    - { hosts: all, gather_facts: false, tasks: [debug: {}] }
- name: max_fail_percentage must be exceeded
  hosts: *three
  playbook:
    - hosts: all
      gather_facts: false
      max_fail_percentage: 34
      tasks:
        - { fail: {}, when: inventory_hostname == 'one' }
        - { block: [{ fail: {}, when: inventory_hostname == 'two' }, debug: { msg: next }], always: [debug: { msg: always }] }
        - debug: { msg: never }
    - { hosts: all, gather_facts: false, tasks: [debug: {}] }
- name: a rescued failure does not count towards max_fail_percentage
  hosts: *three
  playbook: [{ hosts: all, gather_facts: false, max_fail_percentage: 0, tasks: [{ block: [{ fail: {}, when: inventory_hostname == 'one' }], rescue: [debug: {}] }, debug: {}] }]
- name: end_host and end_play
  hosts: *three
  playbook:
    - hosts: all
      gather_facts: false
      tasks:
        - { debug: {}, changed_when: true, notify: h }
        - { meta: end_host, when: inventory_hostname == 'one' }
        - debug: { var: ansible_play_hosts }
        - { meta: end_play, when: inventory_hostname == 'three' }
        - { block: [meta: end_play], always: [debug: { msg: never }] }
      handlers: [{ name: h, debug: {} }]
    - { hosts: all, gather_facts: false, tasks: [debug: {}] }
- name: end_batch and end_play under serial
  hosts: *three
  playbook:
    - { hosts: all, gather_facts: false, serial: 1, tasks: [{ meta: end_batch, when: inventory_hostname == 'one' }, debug: {}, meta: end_play] }
- name: end_host inside rescue and always
  hosts: *three
  playbook:
    - hosts: all
      gather_facts: false
      tasks:
        - block: [{ fail: {}, when: inventory_hostname != 'three' }]
          rescue: [{ meta: end_host, when: inventory_hostname == 'one' }, fail: {}]
          always: [{ meta: end_host, when: inventory_hostname == 'two' }]
    - { hosts: all, gather_facts: false, tasks: [debug: {}] }
- name: clear_host_errors brings hosts back
  hosts: *three
  playbook:
    - { hosts: all, gather_facts: false, tasks: [{ fail: {}, when: inventory_hostname == 'one' }, meta: clear_host_errors, debug: {}] }
    - { hosts: all, gather_facts: false, tasks: [debug: { msg: next }] }
- name: group_by makes groups for later plays
  hosts: *three
  playbook:
    - hosts: all
      gather_facts: false
      tasks: [group_by: { key: "size {{ inventory_hostname | length }}" }, group_by: key=web, { group_by: {}, ignore_errors: true }]
    - { hosts: size-3, gather_facts: false, tasks: [debug: { var: group_names }] }
- name: add_host runs once
  hosts: *three
  playbook:
    - hosts: web
      gather_facts: false
      tasks:
        - { add_host: { name: "extra:2222", groups: "added, db", colour: "{{ inventory_hostname }}" }, register: out }
        - add_host: { name: "extra:2222", groups: [added], colour: one }
        - { add_host: { hostname: "{{ item }}", group: more }, loop: [a], changed_when: false }
        - debug: { msg: "{{ out is defined }} {{ groups.added }} {{ ansible_play_hosts }}" }
    - { hosts: added, gather_facts: false, tasks: [debug: { msg: "{{ colour }} {{ group_names }}" }] }
- name: hosts include different files
  hosts: *three
  files: { web.yml: [set_fact: { kind: web }], db.yml: [debug: { msg: "{{ hostvars.one.kind }}" }] }
  tasks: [include_tasks: "{{ 'db' if 'db' in group_names else 'web' }}.yml", { include_tasks: web.yml, run_once: true }, debug: { msg: "{{ kind | default('-') }}" }]
- name: handlers run where they were notified
  hosts: *three
  tasks: [{ debug: {}, changed_when: "'db' in group_names", notify: [a, b] }]
  handlers: [{ name: a, debug: {}, run_once: true }, { name: b, debug: {} }]
- name: delegation moves the work, and facts on request
  hosts: *three
  playbook:
    - hosts: one
      gather_facts: false
      tasks:
        - { set_fact: { mine: 1 }, delegate_to: two }
        - { set_fact: { theirs: "{{ item }}" }, delegate_to: "{{ item }}", delegate_facts: true, loop: [two, localhost] }
        - { copy: { content: "{{ inventory_hostname }}", dest: /tmp/case/from }, delegate_to: three }
        - debug: { msg: "{{ [mine, theirs is defined, hostvars.two.theirs, hostvars.localhost.theirs, hostvars.two.mine is defined] }}" }
        - { debug: { msg: "{{ ansible_host }} {{ ansible_connection }}" }, delegate_to: localhost }
        - { debug: {}, delegate_to: "{{ '' }}", ignore_errors: true }
- name: a host that any_errors_fatal sent to a rescue finishes the last play
  hosts: *three
  tasks: [{ any_errors_fatal: true, block: [{ fail: {}, when: inventory_hostname == 'two' }], rescue: [debug: {}] }, debug: {}]
- name: clear_host_errors inside always
  tasks: [{ block: [fail: {}], always: [meta: clear_host_errors, debug: { msg: a }] }, debug: { msg: b }]
- name: ansible_host reaches arguments and not conditions
  tasks: [{ debug: { var: ansible_host }, when: ansible_host is not defined }, debug: { msg: "{{ hostvars.target.ansible_host | default('-') }}" }]
