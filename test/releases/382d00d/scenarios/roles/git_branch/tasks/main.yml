- name: Retire the branch
  block:
    - name: Delete the branch
      ansible.builtin.command:
        argv: [git, branch, --delete, --force, --, "{{ git_branch_name }}"]
        chdir: "{{ git_branch_repository }}"
      changed_when: true

  rescue:
    - name: Accept that it is already gone
      ansible.builtin.assert:
        that: "'not found' in ansible_failed_result.stderr | default('')"
        fail_msg: "git could not delete {{ git_branch_name }}"
        quiet: true
