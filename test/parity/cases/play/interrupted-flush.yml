- name: the flush after a rescued one goes on after the handler that failed
  playbook:
    - hosts: all
      gather_facts: false
      handlers: &handlers
        - { name: first, debug: { msg: first } }
        - { name: broken, fail: { msg: down } }
        - { name: last, debug: { msg: last } }
      tasks:
        - block: [{ debug: {}, changed_when: true, notify: [broken, last] }, meta: flush_handlers]
          rescue: [debug: { msg: rescue }]
        - { debug: {}, changed_when: true, notify: first }
      post_tasks: [debug: { msg: post }]
    - name: a section that notifies nothing does not count as that flush
      hosts: all
      gather_facts: false
      handlers: *handlers
      pre_tasks:
        - block: &failing-flush [{ debug: {}, changed_when: true, notify: broken }, meta: flush_handlers]
          rescue: [debug: { msg: rescue }]
      tasks: [{ debug: {}, changed_when: true, notify: first }]
      post_tasks: [debug: { msg: post }]
    - name: a flush that is asked for does
      hosts: all
      gather_facts: false
      handlers: *handlers
      tasks:
        - { block: *failing-flush, rescue: [meta: flush_handlers] }
        - { debug: {}, changed_when: true, notify: first }
      post_tasks: [debug: { msg: post }]
    - name: with no later flush, the earlier handlers never run
      hosts: all
      gather_facts: false
      handlers: *handlers
      post_tasks:
        - { block: *failing-flush, rescue: [debug: { msg: rescue }] }
        - { debug: {}, changed_when: true, notify: [first, broken, last] }
    - name: the same in an always
      hosts: all
      gather_facts: false
      handlers: *handlers
      tasks:
        - block: *failing-flush
          always:
            - { debug: {}, changed_when: true, notify: [first, last] }
            - meta: flush_handlers
            - debug: { msg: between }
            - meta: flush_handlers
- name: only the host whose handler failed has its next flush cut short
  hosts: { a: {}, b: {} }
  playbook:
    - hosts: all
      gather_facts: false
      handlers:
        - { name: first, debug: { msg: first } }
        - { name: broken, fail: { msg: down }, when: inventory_hostname == 'a' }
      tasks:
        - block: [{ debug: {}, changed_when: true, notify: broken }, meta: flush_handlers]
          rescue: [debug: { msg: rescue }]
        - { debug: {}, changed_when: true, notify: first }
      post_tasks: [debug: { msg: post }]
- name: another meta action is no flush
  playbook:
    - hosts: all
      gather_facts: false
      handlers: [{ name: first, debug: { msg: first } }, { name: broken, fail: { msg: down } }]
      tasks:
        - block: [{ debug: {}, changed_when: true, notify: broken }, meta: flush_handlers]
          rescue: [meta: noop]
        - { debug: {}, changed_when: true, notify: first }
      post_tasks: [debug: { msg: post }]
