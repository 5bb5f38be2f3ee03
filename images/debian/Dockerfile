ARG BASE=docker.io/library/debian:13
FROM ${BASE}
RUN grep -Eq '^ID="?debian"?$' /etc/os-release || { echo 'The base image is not Debian.'; exit 1; }
# The package lists stay, as on an installed machine. policy-rc.d would keep packages from starting their services.
RUN apt-get update \
 && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
      python3 python3-apt sudo systemd systemd-sysv dbus ca-certificates curl iproute2 procps mount \
 && apt-get clean \
 && rm -f /usr/sbin/policy-rc.d
