through_default: "{{ ansible_distribution_version }}"
never_used: "{{ ansible_distribution_release }}" # no
on_other_branch: "{{ ansible_architecture }}"
ansible_custom: own # no
condition: ansible_system != 'Multics'
mapping:
  used: 1
  unused: "{{ ansible_user_id }}" # no
enabled: true
password: hunter-two
