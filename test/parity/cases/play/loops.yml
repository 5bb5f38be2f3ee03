- name: a loop registers each item
  tasks:
    - { debug: { msg: "{{ item }}" }, loop: [1, a, [2], { k: v }, null], register: out }
    - debug: { var: out }
    - debug: { msg: "{{ item is defined }}" }
- name: skipped, empty and partly skipped loops
  tasks:
    - { debug: {}, loop: [1, 2], when: item == 1, register: some }
    - { debug: {}, loop: [1], when: false, register: none_ran }
    - { debug: {}, loop: [], register: empty }
    - debug: { msg: "{{ [some is skipped, none_ran is skipped, empty is skipped] }}" }
- name: a loop goes on after a failed item
  tasks:
    - { debug: {}, loop: [1, 2, 3], failed_when: item == 2, changed_when: item == 3, ignore_errors: true }
    - { debug: { msg: "{{ item.x }}" }, loop: [1, { x: 2 }] }
- name: ignore_errors by item
  tasks:
    - { fail: {}, loop: [true, true], ignore_errors: "{{ item }}" }
    - { fail: {}, loop: [false, true], ignore_errors: "{{ item }}" }
    - debug: { msg: after }
- name: a loop over something undefined
  tasks:
    - { debug: {}, loop: "{{ nope }}", when: nope is defined }
    - { debug: {}, with_items: "{{ nope }}", when: nope is defined }
    - { debug: {}, with_dict: "{{ nope }}", when: false }
    - { debug: {}, loop: "{{ nope }}", ignore_errors: true }
    - { debug: {}, loop: "{{ nope }}", when: item, ignore_errors: true }
    - { debug: {}, loop: [1, "{{ nope }}"], ignore_errors: true }
    - { debug: {}, with_items: "{{ nope }}", ignore_errors: true }
- name: a loop over what is not a list
  tasks:
    - { debug: {}, loop: text, ignore_errors: true }
    - { debug: {}, loop: "{{ {'a': 1} }}", ignore_errors: true }
    - { debug: {}, loop: "{{ none }}", ignore_errors: true }
    - { debug: {}, loop: text, when: false, ignore_errors: true }
    - { debug: {}, loop: "{{ 1 / 0 }}", when: false, ignore_errors: true }
    - { debug: {}, loop: "{{ range(2) }}", ignore_errors: true }
- name: loop_control names and labels
  tasks:
    - { debug: { msg: "{{ i }} {{ x }}" }, loop: [a, b], loop_control: { loop_var: x, index_var: i, label: "<{{ x }}>" } }
    - { debug: {}, loop: [a], loop_control: { label: "{{ nope }}" }, ignore_errors: true }
- name: extended loop variables
  tasks:
    - { debug: { var: ansible_loop.revindex }, loop: [a, b, c], loop_control: { extended: true } }
    - { debug: {}, loop: [a], loop_control: { extended: true, extended_allitems: false } }
- name: break_when ends a loop
  tasks:
    - { debug: { msg: "{{ item }}" }, loop: [1, 2, 3], register: out, loop_control: { break_when: [out.msg == 2] } }
    - { debug: {}, loop: [1, 2], loop_control: { break_when: nope }, ignore_errors: true }
- name: set_fact accumulates over a loop
  tasks:
    - { set_fact: { all: "{{ all | default([]) + [item] }}" }, loop: [1, 2, 3] }
    - debug: { var: all }
- name: a failed loop sets no facts
  tasks:
    - { set_fact: { seen: "{{ item }}" }, loop: [1, 2], failed_when: item == 2, ignore_errors: true }
    - debug: { msg: "{{ seen is defined }}" }
- name: an item sees what the one before registered
  tasks: [{ debug: { msg: "{{ out.msg | default(0) + item }}" }, loop: [1, 2, 3], register: out }]
- name: with_items flattens one level
  vars: { text: plain }
  tasks:
    - { debug: { msg: "{{ item }}" }, with_items: [[1, [2]], 3] }
    - { debug: { msg: "{{ item }}" }, with_items: "{{ text }}" }
    - { debug: { msg: "{{ item }}" }, with_list: [[1, 2], 3] }
- name: the other with_ loops
  vars: { users: [{ name: a, keys_of: [1, 2] }] }
  tasks:
    - { debug: { msg: "{{ item.key }}" }, with_dict: { a: 1, b: 2 } }
    - { debug: { msg: "{{ item }}" }, with_nested: [[1, 2], [a]] }
    - { debug: { msg: "{{ item }}" }, with_together: [[1, 2], [a]] }
    - { debug: { msg: "{{ item }}" }, with_indexed_items: [a, b] }
    - { debug: { msg: "{{ item }}" }, with_sequence: start=1 end=2 format=n%d }
    - { debug: { msg: "{{ item.1 }}" }, with_subelements: ["{{ users }}", keys_of] }
    - { debug: { msg: "{{ item }}" }, with_inventory_hostnames: all }
- name: with_first_found looks where the action would
  files: { vars/b.yml: { from: vars }, files/b.yml: text, c.yml: [debug: { msg: included }] }
  tasks:
    - { include_vars: "{{ item }}", with_first_found: [a.yml, "{{ nope }}.yml", b.yml] }
    - { debug: { msg: "{{ item }}" }, with_first_found: [b.yml] }
    - { include_tasks: "{{ item }}", with_first_found: [{ files: [a.yml, c.yml] }] }
    - { debug: {}, with_first_found: [{ files: [a.yml], skip: true }] }
    - { debug: {}, with_first_found: [a.yml], ignore_errors: true }
- name: nested loops through an include
  files: { inner.yml: [{ debug: { msg: "{{ outer }}{{ item }}" }, loop: [x, y] }] }
  tasks: [{ include_tasks: inner.yml, loop: [1, 1, 2], when: outer != 3, loop_control: { loop_var: outer } }]
- name: task vars may use the item
  tasks: [{ name: "Item {{ item }} of {{ 1 + 1 }}", debug: { msg: "{{ double }}" }, vars: { double: "{{ item * 2 }}" }, loop: [1, 2] }]
- name: two loops on one task are refused
  tasks: [{ debug: {}, loop: [1], with_items: [1] }]
- name: a skipped or broken item replaces what the one before registered
  tasks: [{ debug: { msg: "{{ out.skipped | default('-') }}" }, loop: [1, 2, 3], when: item != 2, register: out }]
- name: a mapping where a lookup wants a list
  vars: { mapping: { k: v } }
  tasks:
    - { debug: { var: item }, with_list: "{{ mapping }}", ignore_errors: true }
    - { debug: { var: item }, with_items: "{{ mapping }}", ignore_errors: true }
    - { set_fact: "{{ item.key }}={{ item.value }}", with_dict: "{{ mapping }}" }
