#!/usr/bin/env bash
# Usage: guest.sh build | up | down | ssh COMMAND | engine docker|rootless-docker|rootless-podman
# A throwaway Debian guest under QEMU, with cgroup v2 and AppArmor. It has no route out, and forgets all at `down`.
# `engine` readies one of its engines and prints the value for DOCKER_HOST. The engines listen on 127.0.0.1 without a
# password, so any local user is root in the guest. GUEST_ACCEL=kvm replaces emulation.
set -euo pipefail
cd "$(dirname "$0")/../.."
GUEST=${GUEST_DIR:-$PWD/.cache/guest} PORT=${GUEST_PORT:-23750} ACCEL=${GUEST_ACCEL:-tcg}
IMAGE=rolecall-test/debian:12-server

. scripts/setup/system.sh
. scripts/setup/engine.sh
. scripts/setup/images.sh
. scripts/hosts/disk.sh

as_user() { ssh -F "$GUEST/ssh_config" -p "$PORT" -o ConnectTimeout=60 -l "$1" guest "${@:2}"; }

build() {
  can_install || fail 'the guest is built as root, on Debian or Ubuntu'
  have qemu-system-x86_64 && have mmdebstrap && have mke2fs && have ssh && have systemctl ||
    install_packages qemu-system-x86 mmdebstrap debian-archive-keyring e2fsprogs openssh-client systemd
  mkdir -p "$GUEST"
  ensure_engine
  ensure_image server bookworm "$IMAGE"
  ensure_system_disk
  ensure_image_disk "$IMAGE"
}

up() {
  local forwards="hostfwd=tcp:127.0.0.1:$PORT-:22" n cpu=host
  for n in 1 2 3; do forwards+=",hostfwd=tcp:127.0.0.1:$((PORT + n))-:$((2374 + n))"; done
  [ "$ACCEL" = kvm ] || cpu=Nehalem
  say 'booting the guest'
  qemu-system-x86_64 -machine q35 -accel "$ACCEL" -cpu "$cpu" -smp 2 -m 4G -nodefaults -display none \
    -kernel "$GUEST/vmlinuz" -initrd "$GUEST/initrd" -append 'root=/dev/vda rw console=ttyS0 mitigations=off' \
    -drive "file=$GUEST/system.img,format=raw,if=virtio,cache=unsafe,snapshot=on" \
    -drive "file=$GUEST/images.img,format=raw,if=virtio,readonly=on" -device virtio-rng-pci \
    -netdev "user,id=net,restrict=on,$forwards" -device virtio-net-pci,netdev=net,romfile= \
    -serial "file:$GUEST/console.log" -pidfile "$GUEST/pid" -daemonize
  for _ in $(seq 100); do
    if as_user root 'systemctl is-system-running --wait; docker version' >/dev/null 2>&1; then return; fi
    sleep 3
  done
  fail "the guest did not boot; see $GUEST/console.log"
}

down() { [ ! -e "$GUEST/pid" ] || kill "$(cat "$GUEST/pid")"; }

# Usage: graft_image URL STORE UNPACKED
# The engine imports a layer of one marker file, and that layer's folder becomes a link to the unpacked image.
graft_image() {
  if docker --host "$1" image inspect "docker.io/$IMAGE" >/dev/null 2>&1; then return; fi
  as_user root tar -c -C /images/image .graft | docker --host "$1" import --change 'CMD ["/bin/bash"]' - "docker.io/$IMAGE" >/dev/null
  as_user root "find $2 -maxdepth 8 -name .graft -printf '%h\n' | while read -r layer; do rm -r \$layer && ln -s $3/image \$layer; done"
}

ready_engine() {
  local offset store=/home/tester/.local/share unpacked=/images-rootless
  case $1 in
    docker) offset=1 store='/var/lib/docker /var/lib/containerd' unpacked=/images ;;
    rootless-podman) offset=2 ;;
    rootless-docker) offset=3 && as_user tester systemctl --user start docker ;;
    *) fail "unknown engine \"$1\"; use docker, rootless-docker or rootless-podman" ;;
  esac
  graft_image "tcp://127.0.0.1:$((PORT + offset))" "$store" "$unpacked"
  echo "tcp://127.0.0.1:$((PORT + offset))"
}

case ${1:-} in
  build | up | down) "$1" ;;
  engine) ready_engine "${2:-}" ;;
  ssh) as_user root "${@:2}" ;;
  *) fail 'use build, up, down, ssh or engine' ;;
esac
