# yaml-language-server: $schema=../schema/scenario.schema.json
name: deletes a branch
role: roles/git_branch
targets: [ubuntu, fedora, rocky]
prepare: prepare/git-repository.yml
expect:
  blocks:
    Retire the branch: { rescued: false }
  tasks:
    Delete the branch: { first: changed, second: failed }
    Accept that it is already gone: { second: ok }
  commands:
    git -C /srv/project branch: { stdout: { equals: "* main" } }
