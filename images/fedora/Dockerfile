ARG BASE=docker.io/library/fedora:44
FROM ${BASE}
RUN grep -Eq '^ID="?fedora"?$' /etc/os-release || { echo 'The base image is not Fedora.'; exit 1; }
# From Fedora 41 on, dnf is dnf5, which has bindings of its own.
RUN if command -v dnf5; then bindings=python3-libdnf5; else bindings=python3-dnf; fi \
 && dnf install -y --setopt=install_weak_deps=False \
      python3 "$bindings" python3-rpm sudo systemd dbus ca-certificates iproute procps-ng util-linux \
 && dnf clean all
# On an Ubuntu engine, AppArmor keeps PAM's helper from reading a shadow file of mode 0000, and then sudo fails.
RUN chmod 0400 /etc/shadow
