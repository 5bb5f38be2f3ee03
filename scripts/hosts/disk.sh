# Builds the guest's disks: Debian testing with three container engines, and the test images unpacked.

GUEST_PACKAGES=(
  linux-image-cloud-amd64 initramfs-tools systemd-sysv udev dbus kmod apparmor openssh-server iproute2 procps
  mount passwd ca-certificates nftables iptables socat
  docker.io docker-cli
  podman crun netavark aardvark-dns passt uidmap dbus-user-session libpam-systemd catatonit
  rootlesskit slirp4netns
)

# Usage: expose_engine ROOT NAME PORT SOCKET. The engines themselves keep their packaged settings.
expose_engine() {
  local units=$1/etc/systemd/system name=expose-$2
  printf '[Socket]\nListenStream=10.0.2.15:%s\nFreeBind=yes\nNoDelay=yes\n[Install]\nWantedBy=sockets.target\n' "$3" >"$units/$name.socket"
  printf '[Service]\nExecStart=/usr/bin/socat -t 3600 ACCEPT-FD:3,fork,shut-down UNIX-CONNECT:%s\n' "$4" >"$units/$name.service"
  systemctl --root="$1" --quiet enable "$name.socket"
}

configure_system() {
  local root=$1
  echo guest >"$root/etc/hostname"
  printf '127.0.0.1 localhost\n127.0.1.1 guest\n' >"$root/etc/hosts"
  echo 'nameserver 10.0.2.3' >"$root/etc/resolv.conf"
  printf '%s\n' '/dev/vda / ext4 defaults 0 0' '/dev/vdb /images ext4 ro,x-systemd.device-timeout=600 0 0' \
    '/images /images-rootless none bind,X-mount.idmap=b:0:1000:1\040b:1:100000:65535 0 0' >"$root/etc/fstab"
  : >"$root/etc/apt/sources.list"
  # pasta wants a default route. QEMU drops what is sent to it.
  printf '[Match]\nName=en*\n[Network]\nAddress=10.0.2.15/24\nGateway=10.0.2.2\nIPv6AcceptRA=no\n' >"$root/etc/systemd/network/guest.network"
  systemctl --root="$root" --quiet enable systemd-networkd.service
  systemctl --root="$root" --quiet mask apt-daily.timer apt-daily-upgrade.timer fstrim.timer dpkg-db-backup.timer
}

# Throwaway keys, and settings for ssh that trust this guest alone.
configure_ssh() {
  local root=$1
  rm -f "$GUEST"/key*
  ssh-keygen -q -t ed25519 -N '' -f "$GUEST/key"
  install -D -m 644 "$GUEST/key.pub" "$root/etc/ssh/guest_keys"
  echo 'AuthorizedKeysFile /etc/ssh/guest_keys' >"$root/etc/ssh/sshd_config.d/guest.conf"
  echo "guest $(cat "$root/etc/ssh/ssh_host_ed25519_key.pub")" >"$GUEST/known_hosts"
  printf '%s\n' 'Host guest' 'HostName 127.0.0.1' 'HostKeyAlias guest' "IdentityFile $GUEST/key" \
    'IdentitiesOnly yes' "UserKnownHostsFile $GUEST/known_hosts" 'BatchMode yes' >"$GUEST/ssh_config"
}

configure_engines() {
  local root=$1
  install -D /dev/null "$root/var/lib/systemd/linger/tester"
  systemctl --root="$root" --global --quiet enable podman.socket
  printf '%s\n' '[Service]' 'Type=notify' 'NotifyAccess=all' 'Delegate=yes' 'KillMode=mixed' 'TimeoutSec=0' \
    'Environment=PATH=/usr/bin:/usr/sbin' 'ExecStart=/usr/share/docker.io/contrib/dockerd-rootless.sh' \
    >"$root/etc/systemd/user/docker.service"
  expose_engine "$root" docker 2375 /run/docker.sock
  expose_engine "$root" rootless-podman 2376 /run/user/1000/podman/podman.sock
  expose_engine "$root" rootless-docker 2377 /run/user/1000/docker.sock
}

ensure_system_disk() {
  local root=$GUEST/root wanted
  wanted=$(fingerprint scripts/hosts/disk.sh)
  if stamped "$GUEST/system.stamp" "$wanted"; then return; fi
  say 'building the guest'
  rm -rf --one-file-system "$root"
  apt-config dump Acquire::Check-Valid-Until Acquire::Check-Date >"$GUEST/dates.conf"
  quietly mmdebstrap --variant=apt --include="${GUEST_PACKAGES[*]}" --aptopt="$GUEST/dates.conf" \
    --dpkgopt='path-exclude=/usr/share/man/*' --dpkgopt='path-exclude=/usr/share/locale/*' \
    --customize-hook='chroot "$1" useradd --create-home --uid 1000 --shell /bin/bash tester' forky "$root"
  configure_system "$root"
  configure_ssh "$root"
  configure_engines "$root"
  # QEMU loads the kernel itself, so the disk needs no partitions and no boot loader.
  cp "$root"/boot/vmlinuz-* "$GUEST/vmlinuz"
  cp "$root"/boot/initrd.img-* "$GUEST/initrd"
  rm -f "$GUEST/system.img"
  quietly mke2fs -q -t ext4 -d "$root" "$GUEST/system.img" 24G
  rm -rf --one-file-system "$root"
  echo "$wanted" >"$GUEST/system.stamp"
}

# `docker load` takes five minutes in an emulated guest, so the image is unpacked here. See graft_image.
ensure_image_disk() {
  local image=$1 tree=$GUEST/tree wanted container
  wanted=$("$engine" image inspect --format '{{.Id}}' "$image")
  if stamped "$GUEST/images.stamp" "$wanted"; then return; fi
  say "unpacking $image for the guest"
  rm -rf "$tree" "$GUEST/images.img"
  mkdir -p "$tree/image"
  container=$("$engine" create "$image" true)
  "$engine" export "$container" | tar -x --numeric-owner -C "$tree/image"
  "$engine" rm "$container" >/dev/null
  echo "$image" >"$tree/image/.graft"
  quietly mke2fs -q -t ext4 -O ^has_journal -d "$tree" "$GUEST/images.img" 2G
  rm -rf "$tree"
  echo "$wanted" >"$GUEST/images.stamp"
}
