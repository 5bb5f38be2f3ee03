# The layer that `addPython` puts on an image: what Ansible needs, by whichever package manager the image has.
ARG BASE
FROM ${BASE}
USER root
RUN set -e; \
    if command -v apt-get; then \
      if command -v sudo && python3 -c 'import apt'; then exit 0; fi; \
      apt-get update; \
      DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends \
        python3 python3-apt sudo ca-certificates iproute2; \
    elif command -v python3 && command -v sudo; then exit 0; \
    elif command -v dnf5; then dnf5 install -y python3 python3-libdnf5 sudo iproute; \
    elif command -v dnf; then dnf install -y python3 python3-dnf sudo iproute; \
    elif command -v microdnf; then microdnf install -y python3 dnf sudo iproute; \
    elif command -v yum; then yum install -y python3 sudo iproute; \
    elif command -v zypper; then zypper --non-interactive install python3 sudo iproute2; \
    elif command -v apk; then apk add python3 sudo bash ca-certificates; \
    elif command -v pacman; then pacman -Sy --noconfirm python sudo iproute2; \
    else echo 'The image has no package manager that could install Python.'; exit 1; \
    fi
# For synchronize, which few roles use, so an image that cannot get it will do.
RUN command -v rsync || apt-get install -y --no-install-recommends rsync || dnf install -y rsync || true
ARG IMAGE_USER
USER ${IMAGE_USER}
