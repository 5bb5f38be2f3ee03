export { changesBetween, type DiskChange, describeChange, describeEntry, diffSnapshots } from './diff.js';
export { type DiskEntry, type DiskSnapshot, snapshotDisk } from './snapshot.js';
