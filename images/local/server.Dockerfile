# Debian with what only a machine can run: firewalls, time daemons and a sandboxed service, in a repository inside.
ARG BASE
FROM ${BASE}
RUN apt-get update \
 && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends nftables iptables kmod && apt-get clean \
 && mkdir -p /srv/repo/partial \
 # One at a time, since the time daemons conflict.
 && for package in chrony systemd-timesyncd ufw firewalld redis-server; do \
      apt-get install -y --download-only --no-install-recommends -o Dir::Cache::archives=/srv/repo $package || exit; done \
 && cd /srv/repo && rm -rf partial lock \
 && for deb in *%3a*; do [ ! -e "$deb" ] || mv "$deb" "$(echo "$deb" | sed 's/%3a/-/')"; done \
 && apt-ftparchive packages . >Packages \
 && rm -rf /etc/apt/sources.list.d/* /var/lib/apt/lists/* \
 && echo 'deb [trusted=yes] file:/srv/repo ./' >/etc/apt/sources.list \
 && apt-get update
CMD ["/bin/bash"]
