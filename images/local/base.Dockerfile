# What the Debian test images and the RPM stand-in share.
ARG BASE
FROM ${BASE}
RUN apt-get update \
 && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
      python3 python3-apt sudo systemd systemd-sysv dbus procps iproute2 ca-certificates \
      apt-utils curl wget unzip xz-utils bzip2 \
 && apt-get clean \
 && rm -f /usr/sbin/policy-rc.d /etc/apt/apt.conf.d/docker-clean
COPY demo-packages.sh /usr/local/src/
