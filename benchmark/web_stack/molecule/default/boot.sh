tree=/sys/fs/cgroup
if [ -e $tree/cgroup.controllers ]; then
  mount -o remount,rw $tree
else
  umount -R $tree
  mount -t tmpfs -o mode=755 none $tree && mkdir $tree/systemd
  mount -t cgroup -o none,name=systemd none $tree/systemd
fi
exec setpriv --bounding-set -sys_admin --inh-caps -sys_admin /lib/systemd/systemd
