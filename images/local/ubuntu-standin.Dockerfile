# A stand-in for Ubuntu 26.04: Debian testing with sudo-rs, the Rust coreutils, Ubuntu's release files and a repository inside. It is not Ubuntu.
ARG BASE
FROM ${BASE}
ARG OFFLINE_PACKAGES="jq python3-pygments nginx chrony git cron python3-pip python3-packaging python3-venv locales tree openssh-client gnupg acl nftables python3-psycopg2 rsync"
# systemd 262 needs mount(8) to boot, and does not depend on it.
RUN apt-get update \
 && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends sudo-rs rust-coreutils passwd adduser file mount \
 && apt-get clean \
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
# Debian installs sudo-rs without the setuid bit. The package sudo stays for /etc/sudoers and the PAM files.
RUN chmod 4755 /usr/lib/cargo/bin/sudo \
 && mv /usr/bin/sudo /usr/bin/sudo.ws && ln -s ../lib/cargo/bin/sudo /usr/bin/sudo \
 && ln -sf ../lib/cargo/bin/visudo /usr/sbin/visudo \
 && for tool in $(dpkg -L coreutils | grep -E '^/usr/s?bin/.'); do \
      rust=/usr/lib/cargo/bin/coreutils/${tool##*/}; [ ! -e "$rust" ] || coreutils ln -sf "$rust" "$tool"; done \
 && printf '%s\n' 'PRETTY_NAME="Ubuntu stand-in (not Ubuntu)"' 'NAME="Ubuntu"' 'VERSION_ID="26.04"' 'VERSION="26.04 LTS (Resolute Raccoon)"' \
      'VERSION_CODENAME=resolute' 'ID=ubuntu' 'ID_LIKE=debian' 'UBUNTU_CODENAME=resolute' >/usr/lib/os-release \
 && printf '%s\n' 'DISTRIB_ID=Ubuntu' 'DISTRIB_RELEASE=26.04' 'DISTRIB_CODENAME=resolute' 'DISTRIB_DESCRIPTION="Ubuntu 26.04 LTS"' >/etc/lsb-release \
 && useradd --create-home --uid 1000 --groups adm,sudo --shell /bin/bash --comment Ubuntu ubuntu && chmod 750 /home/ubuntu
CMD ["/bin/bash"]
