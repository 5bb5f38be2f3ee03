init: systemd
targets:
  - ubuntu                                    # a family at its default version
  - rocky:9
  - { name: minimal, family: "debian:12", init: none, vars: { with_docs: false } }
  - { name: ours, image: "example/base:1" }   # used as it is; it needs Python 3
