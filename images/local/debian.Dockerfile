# Debian with a package repository inside, so that roles install packages with no network.
ARG BASE
FROM ${BASE}
ARG OFFLINE_PACKAGES="jq python3-pygments nginx chrony git cron python3-pip python3-packaging python3-venv locales tree openssh-client gnupg acl nftables python3-psycopg2 rsync"
RUN apt-get update \
 # Debian's own image has useradd; a bootstrapped Debian 13 does not.
 && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends passwd && apt-get clean \
 && mkdir -p /srv/repo/partial \
 && apt-get install -y --download-only --no-install-recommends -o Dir::Cache::archives=/srv/repo ${OFFLINE_PACKAGES} \
 && sh /usr/local/src/demo-packages.sh deb /srv/repo \
 && cd /srv/repo && rm -rf partial lock \
 # apt escapes the colon of an epoch in file names, and then cannot find them by URL.
 && for deb in *%3a*; do [ ! -e "$deb" ] || mv "$deb" "$(echo "$deb" | sed 's/%3a/-/')"; done \
 && apt-ftparchive packages . >Packages \
 && rm -rf /etc/apt/sources.list.d/* /var/lib/apt/lists/* \
 && echo 'deb [trusted=yes] file:/srv/repo ./' >/etc/apt/sources.list \
 && apt-get update
CMD ["/bin/bash"]
