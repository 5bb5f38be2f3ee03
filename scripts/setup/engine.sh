# Finds a running container engine, or starts one. Sets $engine to its command.

engine_answers() {
  for engine in docker podman; do
    if have "$engine" && "$engine" info >/dev/null 2>&1; then
      # The podman command works without the API socket that Rolecall needs.
      if [ "$engine" = docker ] || [ "$(podman info --format '{{.Host.RemoteSocket.Exists}}')" = true ]; then return 0; fi
    fi
  done
  return 1
}

start_docker() {
  if [ -d /run/systemd/system ]; then
    say 'starting Docker with systemctl; it stays running'
    systemctl start docker
    return
  fi
  # With no init this is a sandbox or a container, whose firewall and routes are not ours to change.
  mkdir -p .cache
  say 'starting dockerd with no bridge network; it stays running, and logs to .cache/dockerd.log'
  setsid dockerd --iptables=false --ip-forward=false --ip-masq=false --bridge=none </dev/null >.cache/dockerd.log 2>&1 &
}

ensure_engine() {
  if engine_answers; then return; fi
  [ -z "${DOCKER_HOST:-}" ] || fail "no engine answers at DOCKER_HOST=$DOCKER_HOST; start it, or unset DOCKER_HOST"
  can_install || fail 'no container engine answers; install and start Docker, Colima, or Podman with its API socket'
  have dockerd || install_packages docker.io iptables
  have docker || install_packages docker-cli
  start_docker
  engine=docker
  for _ in $(seq 120); do
    if docker info >/dev/null 2>&1; then return; fi
    sleep 0.5
  done
  fail 'Docker did not start; see .cache/dockerd.log, or journalctl -u docker'
}
