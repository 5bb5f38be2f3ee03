- name: dnf 5 keeps a fresh cache in spite of update_cache
  image: fedora
  fresh: true
  setup: rm -r /srv/repo/repodata; cp -r /srv/extras/* /srv/repo
  tasks:
    - { dnf5: { name: rolecall-bonus, update_cache: true }, ignore_errors: true }
    - dnf5: { update_cache: true }
    - { dnf5: { name: rolecall-bonus }, ignore_errors: true }
