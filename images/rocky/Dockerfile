ARG BASE=docker.io/rockylinux/rockylinux:9
FROM ${BASE}
RUN grep -Eq '^ID="?rocky"?$' /etc/os-release || { echo 'The base image is not Rocky Linux.'; exit 1; }
RUN dnf install -y --setopt=install_weak_deps=False \
      python3 python3-dnf sudo systemd dbus ca-certificates iproute procps-ng util-linux \
 && dnf clean all
# On an Ubuntu engine, AppArmor keeps PAM's helper from reading a shadow file of mode 0000, and then sudo fails.
RUN chmod 0400 /etc/shadow
