# Builds the local images of images/local/, which install packages with no network.

RECIPE_LABEL=rolecall.recipe

is_current() {
  [ "$("$engine" image inspect --format "{{index .Config.Labels \"$RECIPE_LABEL\"}}" "$1" 2>/dev/null)" = "$2" ]
}

bootstrap_debian() {
  local suite=$1 tag=$2 folder status=0
  have mmdebstrap || { can_install && install_packages mmdebstrap debian-archive-keyring; } || return 1
  say "bootstrapping Debian $suite with mmdebstrap"
  folder=$(mktemp -d)
  # mmdebstrap does not read the settings of the apt beside it, so pass on what that says about dates.
  apt-config dump Acquire::Check-Valid-Until Acquire::Check-Date >"$folder/dates.conf"
  quietly mmdebstrap --variant=apt --aptopt="$folder/dates.conf" "$suite" "$folder/root.tar" &&
    quietly "$engine" import "$folder/root.tar" "$tag" || status=$?
  rm -rf "$folder"
  return "$status"
}

ensure_root() {
  local suite=$1 tag=$2
  if "$engine" image inspect "$tag" >/dev/null 2>&1 || bootstrap_debian "$suite" "$tag"; then return; fi
  say "pulling debian:$suite"
  quietly "$engine" pull "debian:$suite" || fail "could not bootstrap or pull Debian $suite; install mmdebstrap, or check the network"
  "$engine" tag "debian:$suite" "$tag"
}

build_image() {
  local recipe=$1 base=$2 tag=$3 wanted=$4
  if is_current "$tag" "$wanted"; then return; fi
  say "building $tag"
  # The host's network, because the engine may have no bridge.
  quietly "$engine" build --network host --build-arg "BASE=$base" --label "$RECIPE_LABEL=$wanted" \
    --file "images/local/$recipe.Dockerfile" --tag "$tag" images/local || fail "could not build $tag"
}

# Usage: ensure_image RECIPE SUITE TAG [FILE THAT ONLY THIS RECIPE COPIES]...
ensure_image() {
  local recipe=$1 suite=$2 tag=$3 wanted
  shift 3
  local shared=(images/local/base.Dockerfile images/local/*.sh)
  wanted=$(fingerprint "${shared[@]}" "images/local/$recipe.Dockerfile" "$@")
  if is_current "$tag" "$wanted"; then return; fi
  ensure_root "$suite" "rolecall-test/root:$suite"
  build_image base "rolecall-test/root:$suite" "rolecall-test/base:$suite" "$(fingerprint "${shared[@]}")"
  build_image "$recipe" "rolecall-test/base:$suite" "$tag" "$wanted"
}

ensure_images() {
  ensure_image debian bookworm rolecall-test/debian:12
  ensure_image rpm-standin bookworm rolecall-test/rpm-standin:9
  ensure_image debian trixie rolecall-test/debian:13
  ensure_image postgres bookworm rolecall-test/postgres:15
}

ensure_bench_images() {
  ensure_image mirror bookworm rolecall-test/mirror:12 images/local/mirror/*
  ensure_image mirrored bookworm rolecall-test/debian:12-mirrored
}

# Only the tests use these. Debian's testing suite has dnf 5, rpm 6, sudo-rs and the Rust coreutils.
ensure_test_images() {
  ensure_image fedora-standin forky rolecall-test/fedora-standin:43 images/local/rpm-repositories/*
  ensure_image rpm-repositories bookworm rolecall-test/rpm-standin:9-repositories \
    images/local/rpm-repositories/* images/local/rpm-standin.Dockerfile
  ensure_image ubuntu-standin forky rolecall-test/ubuntu-standin:26.04
  ensure_image server bookworm rolecall-test/debian:12-server
}
