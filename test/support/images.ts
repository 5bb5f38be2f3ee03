// Built by scripts/setup.sh from images/local/.
export const DEBIAN_12 = 'rolecall-test/debian:12';
export const DEBIAN_13 = 'rolecall-test/debian:13';
export const RPM_STANDIN = 'rolecall-test/rpm-standin:9';
export const FEDORA_STANDIN = 'rolecall-test/fedora-standin:43';
export const UBUNTU_STANDIN = 'rolecall-test/ubuntu-standin:26.04';
export const RPM_REPOSITORIES = 'rolecall-test/rpm-standin:9-repositories';
export const DEBIAN_SERVER = 'rolecall-test/debian:12-server';
export const POSTGRES = 'rolecall-test/postgres:15';
