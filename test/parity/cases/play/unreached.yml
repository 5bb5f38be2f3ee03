- name: a variable that is named and not reached runs its lookups, and may fail
  vars:
    log: "{{ playbook_dir }}/log"
    direct: "{{ lookup('pipe', 'echo direct >> ' ~ log ~ '; exit 1') }}"
    holder: { key: "{{ lookup('pipe', 'echo indirect >> ' ~ log) }}" }
    indirect: "{{ holder.key }}"
    in_loop: "{{ lookup('pipe', 'echo in_loop >> ' ~ log) }}"
    reached: "{{ lookup('pipe', 'echo reached >> ' ~ log) }}"
    secret: "{{ lookup('password', playbook_dir ~ '/secret') }}"
    itself: "{{ itself }}"
    broken: "{{ 1 + }}"
  tasks:
    - debug: { msg: "{% if false %}{{ direct }}{{ itself }}{{ broken }}{{ holder }}{% endif %}a" }
    - debug: { msg: "{{ 1 if true else indirect }}" }
    - debug: { msg: "{% for _ in [] %}{{ in_loop if true }}{% endfor %}b" }
    - debug: { msg: "{{ reached if true else 1 }}" }
    - { debug: { msg: c }, when: true or secret }
    - debug: { msg: "{{ [lookup('file', log), lookup('file', playbook_dir ~ '/secret') | length] }}" }
